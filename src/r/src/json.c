/* Reads the library's JSON, which is compact and well formed. A general parser would be a hard dependency. */
#include "json.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static SEXP read_value(const char **at);

static unsigned read_hex(const char **at)
{
    char digits[5] = {0};
    memcpy(digits, *at, 4);
    *at += 4;
    return (unsigned)strtoul(digits, NULL, 16);
}

static char *put_utf8(char *out, unsigned code)
{
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[more] | code >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

static char *put_escaped(char *out, const char **at)
{
    static const char names[] = "bfnrt", meanings[] = "\b\f\n\r\t";
    char letter = *(*at)++;
    if (letter != 'u') {
        const char *name = strchr(names, letter);
        *out++ = name ? meanings[name - names] : letter;
        return out;
    }

    unsigned code = read_hex(at);
    if (code >= 0xD800 && code < 0xDC00) {
        *at += 2;
        code = 0x10000 + ((code - 0xD800) << 10) + (read_hex(at) - 0xDC00);
    }
    return put_utf8(out, code);
}

static SEXP read_text(const char **at)
{
    const char *end = ++*at;
    while (*end != '"')
        end += *end == '\\' ? 2 : 1;

    const void *mark = vmaxget();
    char *text = R_alloc(end - *at + 1, 1), *out = text;
    while (*at < end) {
        char letter = *(*at)++;
        if (letter == '\\')
            out = put_escaped(out, at);
        else
            *out++ = letter;
    }

    ++*at;
    SEXP result = Rf_mkCharLenCE(text, (int)(out - text), CE_UTF8);
    vmaxset(mark);
    return result;
}

/* The values are those of the keys address, length and type. */
static SEXP copy_array(SEXP fields)
{
    const void *source = (const void *)(uintptr_t)Rf_asReal(VECTOR_ELT(fields, 0));
    R_xlen_t length = (R_xlen_t)Rf_asReal(VECTOR_ELT(fields, 1));
    const char *type = CHAR(STRING_ELT(VECTOR_ELT(fields, 2), 0));
    int is_whole = strcmp(type, "int32") == 0;
    if (!is_whole && strcmp(type, "float64") != 0)
        Rf_error("R has no vector of %s", type);

    SEXP copy = Rf_allocVector(is_whole ? INTSXP : REALSXP, length);
    if (length > 0)
        memcpy(is_whole ? (void *)INTEGER(copy) : (void *)REAL(copy), source,
               length * (is_whole ? sizeof(int) : sizeof(double)));
    return copy;
}

static SEXP read_collection(const char **at)
{
    int is_object = *(*at)++ == '{', is_array = is_object && strncmp(*at, "\"address\":", 10) == 0;
    SEXP head = PROTECT(Rf_cons(R_NilValue, R_NilValue)), last = head;
    while (**at != '}' && **at != ']') {
        *at += **at == ',';
        last = SETCDR(last, Rf_cons(R_NilValue, R_NilValue));
        if (is_object) {
            SET_TAG(last, Rf_installTrChar(PROTECT(read_text(at))));
            UNPROTECT(1);
            ++*at;
        }
        SETCAR(last, read_value(at));
    }

    ++*at;
    SEXP list = PROTECT(CDR(head) == R_NilValue ? Rf_allocVector(VECSXP, 0) : Rf_coerceVector(CDR(head), VECSXP));
    SEXP result = is_array ? copy_array(list) : list;
    UNPROTECT(2);
    return result;
}

static SEXP read_value(const char **at)
{
    char *end;
    double number;
    switch (**at) {
    case '{':
    case '[':
        return read_collection(at);
    case '"':
        return Rf_ScalarString(read_text(at));
    case 'n':
        *at += strlen("null");
        return R_NilValue;
    case 't':
        *at += strlen("true");
        return Rf_ScalarLogical(TRUE);
    case 'f':
        *at += strlen("false");
        return Rf_ScalarLogical(FALSE);
    default:
        number = strtod(*at, &end);
        if (end == *at)
            Rf_error("the library sent a message that is no JSON");
        *at = end;
        return Rf_ScalarReal(number);
    }
}

SEXP read_message(const char *json)
{
    /* The one message that is written by hand, for a job without memory, has spaces between its parts. */
    char *compact = R_alloc(strlen(json) + 1, 1), *out = compact;
    for (int in_text = 0; *json; json++) {
        in_text ^= *json == '"';
        if (in_text || *json != ' ')
            *out++ = *json;
        if (*json == '\\')
            *out++ = *++json;
    }

    *out = 0;
    const char *at = compact;
    return read_value(&at);
}
