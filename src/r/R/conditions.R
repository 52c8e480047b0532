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
  width <- 0
  due <- Sys.time() + 0.5
  function(line) {
    is_due <- if (identical(line, "")) width > 0 else Sys.time() > due
    if (isTRUE(progress) && !is.null(line) && is_due) {
      cat("\r", formatC(line, width = -width), "\r", sep = "", file = stderr())
      width <<- nchar(line)
      due <<- Sys.time() + 0.1
    }
  }
}
