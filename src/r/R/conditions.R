# Errors, findings and progress, as R's conditions.

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "consensus_error"))
}

signal_finding <- function(finding) {
  classes <- c(paste0("consensus_", finding$code), "consensus_finding")
  if (finding$severity == "warning") {
    warning(warningCondition(finding$text, code = finding$code, class = classes))
  } else {
    note <- list(message = paste0(finding$text, "\n"), call = NULL, code = finding$code)
    message(structure(note, class = c(classes, "message", "condition")))
  }
}

# A function that takes each line of progress: NULL for no news, and "" to erase the last.
progress_display <- function(progress) {
  if (is.function(progress)) {
    return(function(line) if (length(line) == 1 && nzchar(line)) progress(line))
  }
  state <- list2env(list(width = 0, due = Sys.time() + 0.5))
  function(line) {
    is_due <- if (identical(line, "")) state$width > 0 else Sys.time() > state$due
    if (isTRUE(progress) && !is.null(line) && is_due) {
      cat("\r", formatC(line, width = -state$width), "\r", sep = "", file = stderr())
      state$width <- nchar(line)
      state$due <- Sys.time() + 0.1
    }
  }
}
