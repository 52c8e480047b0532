/* Loads the compiled library and calls it. Each call enters from a short-lived thread, so that the .NET runtime never
   learns of R's own, which may later fork. */
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <sys/resource.h>

#include <R_ext/Rdynload.h>
#include <R_ext/Utils.h>

#include "consensus.h"
#include "json.h"

enum { POLL_MILLISECONDS = 100 };

static struct {
    __typeof__(consensus_version) *version;
    __typeof__(consensus_start) *start;
    __typeof__(consensus_poll) *poll;
    __typeof__(consensus_release) *release;
    __typeof__(consensus_forget) *forget;
} library;

static void *enter_version(void *unused) { (void)unused; return (void *)library.version(); }
static void *enter_start(void *request) { return library.start(request); }
static void *enter_poll(void *job) { return (void *)library.poll(job, POLL_MILLISECONDS); }
static void *enter_release(void *job) { library.release(job); return NULL; }
static void *enter_forget(void *ticket) { library.forget(ticket); return NULL; }

static void *enter(void *(*function)(void *), const void *argument)
{
    /* The runtime's threads inherit the mask, so these signals stay with R. */
    static const int of_r[] = {SIGINT, SIGCHLD, SIGUSR1, SIGUSR2, SIGPIPE, SIGPROF};
    sigset_t blocked, before;
    sigemptyset(&blocked);
    for (size_t i = 0; i < sizeof of_r / sizeof *of_r; i++)
        sigaddset(&blocked, of_r[i]);

    pthread_t thread;
    void *result;
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    int failed = pthread_create(&thread, NULL, function, (void *)argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);

    /* A job must be released even so, or it would go on reading arrays that R has freed. */
    if (failed)
        return function((void *)argument);
    pthread_join(thread, &result);
    return result;
}

static void find(void *handle, const char *name, void *slot)
{
    if (!(*(void **)slot = dlsym(handle, name)))
        Rf_error("the compiled library has no function %s", name);
}

static SEXP c_load(SEXP path)
{
    void *handle = dlopen(Rf_translateChar(STRING_ELT(path, 0)), RTLD_NOW | RTLD_LOCAL);
    if (!handle)
        Rf_error("the compiled library cannot be loaded: %s", dlerror());
    find(handle, "consensus_version", &library.version);
    find(handle, "consensus_start", &library.start);
    find(handle, "consensus_poll", &library.poll);
    find(handle, "consensus_release", &library.release);
    find(handle, "consensus_forget", &library.forget);
    return Rf_mkString(enter(enter_version, NULL));
}

static SEXP c_start(SEXP request)
{
    SEXP job = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
    R_SetExternalPtrAddr(job, enter(enter_start, Rf_translateCharUTF8(STRING_ELT(request, 0))));
    if (!R_ExternalPtrAddr(job))
        Rf_error("there is no memory or thread left to start the job");
    UNPROTECT(1);
    return job;
}

static SEXP c_poll(SEXP job)
{
    R_CheckUserInterrupt();
    const char *message = enter(enter_poll, R_ExternalPtrAddr(job));
    return message ? read_message(message) : R_NilValue;
}

static SEXP c_release(SEXP job)
{
    enter(enter_release, R_ExternalPtrAddr(job));
    R_ClearExternalPtr(job);
    return R_NilValue;
}

static SEXP c_forget(SEXP ticket)
{
    enter(enter_forget, CHAR(STRING_ELT(ticket, 0)));
    return R_NilValue;
}

static SEXP c_address(SEXP values)
{
    const void *first = TYPEOF(values) == INTSXP ? (const void *)INTEGER_RO(values) : (const void *)REAL_RO(values);
    return Rf_ScalarReal((double)(uintptr_t)first);
}

static SEXP c_has_avx2(void)
{
#if defined(__x86_64__)
    return Rf_ScalarLogical(
        __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"));
#else
    return Rf_ScalarLogical(FALSE);
#endif
}

static SEXP c_address_limit(void)
{
    struct rlimit limit;
    int is_limited = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return Rf_ScalarReal(is_limited ? (double)limit.rlim_cur : R_PosInf);
}

#define CALL(name, arguments) {#name, (DL_FUNC)(void (*)(void))name, arguments}

void R_init_consensuscluster(DllInfo *dll)
{
    static const R_CallMethodDef calls[] = {
        CALL(c_load, 1), CALL(c_start, 1), CALL(c_poll, 1), CALL(c_release, 1), CALL(c_forget, 1),
        CALL(c_address, 1), CALL(c_has_avx2, 0), CALL(c_address_limit, 0), {NULL, NULL, 0}};
    R_registerRoutines(dll, NULL, calls, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);
}
