# Loads the compiled library and runs a job in it. ConsensusCluster.Native/README.md has the protocol.

loaded <- new.env()

load_library <- function() {
  if (identical(loaded$process, Sys.getpid())) {
    return(invisible())
  }
  files <- list.files(system.file("native", package = "consensuscluster"), full.names = TRUE)
  is_wide <- grepl(".Avx2.", basename(files), fixed = TRUE)
  path <- if (any(is_wide) && .Call(c_has_avx2)) files[is_wide] else files[!is_wide]
  if (isTRUE(loaded$started)) {
    # A forked child has its parent's runtime without that runtime's threads. A copy of the file starts another.
    copy <- tempfile(paste0("consensus-", Sys.getpid(), "-"))
    file.copy(path, copy)
    on.exit(unlink(copy))
    path <- copy
  }
  loaded$started <- TRUE
  check_version(with_heap_in_limit(.Call(c_load, path)))
  loaded$process <- Sys.getpid()
}

check_version <- function(library, package = format(utils::packageVersion("consensuscluster"))) {
  if (library != package) {
    refuse("the package is version ", package, " and its compiled library ", library, "; install it again")
  }
}

# As it starts, the runtime reserves half of a limit on address space, and ends the process if it cannot.
with_heap_in_limit <- function(start) {
  limit <- .Call(c_address_limit)
  if (is.finite(limit) && file.exists("/proc/self/status") && !nzchar(Sys.getenv("DOTNET_GCRegionRange"))) {
    used <- 1024 * as.numeric(gsub("\\D", "", grep("^VmSize", readLines("/proc/self/status"), value = TRUE)))
    megabytes <- 128 * ((limit - used) %/% 2^28)
    if (megabytes < 256) {
      refuse("the limit on address space (ulimit -v) leaves less than the 512 MB that the library needs to start")
    }
    Sys.setenv(DOTNET_GCRegionRange = sprintf("%x00000", as.integer(megabytes)))
    on.exit(Sys.unsetenv("DOTNET_GCRegionRange"))
  }
  start
}

# Gives the answer, and signals its findings. The request holds its arrays until the job is released, as on Ctrl-C.
ask <- function(request, progress = FALSE) {
  load_library()
  request$language <- "r"
  json <- to_json(request)
  display <- progress_display(progress)
  suspendInterrupts({
    job <- .Call(c_start, json)
    on.exit(.Call(c_release, job))
  })
  on.exit(display(""), add = TRUE)
  repeat {
    reply <- .Call(c_poll, job)
    if (!is.null(reply$error)) {
      refuse(reply$error)
    }
    if (!is.null(reply$result)) {
      break
    }
    display(reply$progress)
  }
  display("")
  answer <- reply$result
  answer$kept <- keep(answer$ticket)
  lapply(answer$findings, signal_finding)
  answer
}

# The library keeps an outcome, to draw it, for as long as this environment lives.
keep <- function(ticket) {
  if (is.null(ticket)) {
    return(NULL)
  }
  kept <- list2env(list(ticket = ticket), parent = emptyenv())
  reg.finalizer(kept, forget)
  kept
}

forget <- function(kept) {
  if (identical(loaded$process, Sys.getpid())) {
    .Call(c_forget, kept$ticket)
  }
}
