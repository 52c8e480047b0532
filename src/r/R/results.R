# What the calls return, and how it is shown.

make_result <- function(answer, ids, title, is_divided) {
  table <- read_table(answer$table, ids)
  named <- function(values) if (!is.null(values)) structure(values, names = ids)
  summary <- read_summary(answer$summary)
  offers <- lapply(table[startsWith(names(table), "rank_")], function(clusters) named(as_clusters(clusters)))
  annotation <- if (!is.null(table$label)) named(droplevels(table$label))
  result <- list(
    labels = if (is_divided) annotation else named(as_clusters(table$cluster)),
    confidence = named(table$confidence),
    runner_up = named(table$runner_up),
    annotation = if (!is_divided) annotation,
    offers = offers,
    clusters = summary$cluster_details,
    total_distance = summary$total_distance,
    lower_bound = summary$lower_bound,
    modularity = summary$modularity,
    verdict = summary$verdict,
    profiles = read_table(answer$profiles),
    partitions = read_table(answer$partitions),
    other_groups = lapply(answer$other_groups, read_table, ids),
    shown = if (is.null(answer$scale_cells)) summary$cluster_details else cells_as_table(answer$scale_cells)
  )
  finish_result(result, answer, table, summary, title)
}

finish_result <- function(result, answer, table, summary, title) {
  shared <- list(
    table = table, headline = answer$headline, findings = as_rows(answer$findings), summary = summary,
    title = title, kept = answer$kept
  )
  structure(c(result, shared), class = "consensus")
}

# The levels are the command's numbers, from 0. The codes count from 1, as igraph and colours need.
as_clusters <- function(numbers) {
  levels <- sort(unique(numbers))
  structure(match(numbers, levels), levels = as_text(levels), class = "factor")
}

read_table <- function(table, ids = NULL) {
  if (is.null(table)) {
    return(NULL)
  }
  columns <- lapply(table$columns, function(column) {
    values <- column$values
    values[if (column$kind == "real") is.nan(values) else values < 0] <- NA
    switch(column$kind,
      vertex = if (is.null(ids)) values + 1L else ids[values + 1L],
      text = factor(values, seq_along(column$levels) - 1L, unlist(column$levels)),
      values
    )
  })
  names(columns) <- vapply(table$columns, function(column) column$name, "")
  list2DF(columns)
}

# Lists of like things become vectors and data frames.
read_summary <- function(value) {
  if (!is.list(value) || length(value) == 0) {
    value
  } else if (identical(names(value), "columns")) {
    read_table(value)
  } else if (!is.null(names(value))) {
    lapply(value, read_summary)
  } else if (!any(vapply(value, is.list, TRUE))) {
    unlist(value)
  } else if (all(vapply(value, function(row) !is.null(names(row)) && !any(vapply(row, is.list, TRUE)), TRUE))) {
    as_rows(value)
  } else {
    lapply(value, read_summary)
  }
}

as_rows <- function(rows) {
  keys <- unique(unlist(lapply(rows, names)))
  list2DF(sapply(keys, function(key) unlist(lapply(rows, function(row) row[[key]] %||% NA)), simplify = FALSE))
}

cells_as_table <- function(cells) {
  as_rows(lapply(cells[-1], structure, names = unlist(cells[[1]])))
}

print.consensus <- function(x, ..., rows = 12) {
  cat(x$headline, "\n", sep = "")
  shown <- x$shown
  # A cluster's stability is the earlier name of its confidence.
  if ("confidence" %in% names(shown)) {
    shown$stability <- NULL
  }
  print(utils::head(shown, if (is.null(x$verdict)) rows else Inf), row.names = FALSE, digits = 3)
  if (is.null(x$verdict) && nrow(shown) > rows) {
    cat("...", nrow(shown) - rows, "more\n")
  }
  cat(sprintf("%s: %s\n", x$findings$severity, x$findings$text), sep = "")
  invisible(x)
}

as.data.frame.consensus <- function(x, ...) {
  as.data.frame(x$table, ...)
}

consensus_report <- function(x, file = "consensus.html", key = "consensus") {
  kind <- kind_of_cells(x)
  result <- if (is.null(kind)) x else kind$stored(x, key)
  if (!inherits(result, "consensus")) {
    refuse("x must be a result, or an object that holds one under the key '", key, "'")
  }
  page <- ask(list(call = "report", ticket = result$kept$ticket, title = result$title))$text
  whole <- tempfile("consensus-", dirname(file))
  on.exit(unlink(whole))
  writeBin(charToRaw(page), whole)
  if (!identical(file.size(whole), as.double(nchar(page, "bytes"))) || !file.rename(whole, file)) {
    refuse(file, ": the report cannot be written there")
  }
  invisible(file)
}
