# The call track_consensus().

track_consensus <- function(edges, time = "time", ..., source = NULL, target = NULL, truth = NULL,
                            progress = interactive()) {
  title <- title_of(substitute(edges))
  options <- read_options(...)
  is_table <- is.data.frame(edges)
  request <- if (is_table) {
    timed_edges(edges, time, source, target, options[["weight"]])
  } else {
    timed_graphs(edges, options[["weight"]])
  }
  ids <- request$ids
  request$ids <- texts(ids)
  request <- c(request, timed_truth(truth, time, by_name = !is_table), call = "track", keep = TRUE)
  request$vertices <- length(ids)
  request$options <- if (length(options) > 0) options
  answer <- ask(request, progress)

  starts <- answer$starts
  if (!is_table) {
    starts <- (names(edges) %||% seq_along(edges))[starts + 1]
  } else if (answer$starts_are_dates) {
    starts <- .POSIXct(starts, "UTC")
    starts <- if (inherits(edges[[time]], "Date")) as.Date(starts) else starts
  }
  timed <- function(lent) {
    table <- read_table(lent, ids)
    table$time <- starts[as.integer(table$time)]
    table
  }
  summary <- read_summary(answer$summary)
  result <- list(
    events = timed(answer$events), core = read_table(answer$core, ids), memory = summary$memory,
    resolution = summary$resolution, shown = summary$slice_details
  )
  finish_result(result, answer, timed(answer$table), summary, title)
}

timed_edges <- function(edges, time, source, target, weight) {
  # As igraph has it, the ends are the first two columns unless they are named.
  others <- setdiff(names(edges), c(time, source, target, weight, "weight"))
  by_name <- function(end) others[tolower(others) == end][1]
  ends <- c(source %||% by_name("source"), target %||% by_name("target"))
  ends[is.na(ends)] <- setdiff(others, ends)[seq_len(sum(is.na(ends)))]
  for (name in c(time, ends)) {
    pick(name, names(edges), "column")
  }
  named <- c(as.vector(edges[[ends[1]]]), as.vector(edges[[ends[2]]]))
  ids <- unique(named[!is.na(named)])
  numbers <- matrix(match(named, ids, nomatch = 0L), ncol = 2)
  attributes <- as.list(edges)[setdiff(names(edges), c(time, ends))]
  graph <- edge_arrays(length(ids), numbers[, 1], numbers[, 2], attributes, weight)
  list(ids = ids, graph = graph, times = read_times(edges[[time]]))
}

timed_graphs <- function(graphs, weight) {
  if (!is.list(graphs) || inherits(graphs, "igraph")) {
    refuse("edges must be a data frame with a column of times, or a list with a graph for each slice")
  }
  slices <- lapply(unname(graphs), read_graph, weight)
  own_ids <- lapply(slices, function(slice) slice$ids %||% seq_len(slice$size))
  if (any(vapply(own_ids, anyDuplicated, 0L) > 0)) {
    refuse("two vertices of one graph have the same name")
  }
  ids <- unique(unlist(own_ids))
  arrays <- Map(function(slice, own) c(slice$arrays, list(numbers = lend(match(own, ids) - 1L))), slices, own_ids)
  list(ids = ids, graphs = arrays, slice_names = texts(names(graphs) %||% seq_along(graphs)))
}

read_times <- function(times, by_name = FALSE) {
  if (!by_name && inherits(times, c("Date", "POSIXt"))) {
    list(values = lend(as.double(as.POSIXct(times))), are_dates = TRUE)
  } else if (!by_name && is.numeric(times)) {
    list(values = lend(as.double(times)))
  } else {
    read_labels(as_text(times), "time")[c("values", "levels")]
  }
}

# A named vector, or a data frame of vertices and labels that may have a column of times.
timed_truth <- function(truth, time, by_name) {
  if (!is.data.frame(truth)) {
    if (!is.null(truth)) {
      names(truth) <- names(truth) %||% as_text(seq_along(truth))
    }
    return(list(truth = read_labels(truth, "truth")))
  }
  columns <- setdiff(names(truth), time)
  if (length(columns) != 2) {
    refuse("truth needs a column of vertices and one of labels, and may have '", time, "'")
  }
  list(
    truth = read_labels(structure(truth[[columns[2]]], names = as_text(truth[[columns[1]]])), "truth"),
    truth_times = if (time %in% names(truth)) read_times(truth[[time]], by_name)
  )
}
