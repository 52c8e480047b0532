# The calls find_consensus() and scan_consensus().

find_consensus <- function(x = NULL, partitions = NULL, ..., points = NULL, truth = NULL, match = NULL,
                           samples = NULL, restrict_to = NULL, progress = interactive()) {
  inputs <- list(
    graph = x, points = points, partitions = partitions, truth = truth, match = match, samples = samples,
    restrict_to = restrict_to
  )
  analyse("find", inputs, read_options(...), progress, title_of(substitute(x), substitute(points)))
}

scan_consensus <- function(x = NULL, ..., points = NULL, truth = NULL, match = NULL, samples = NULL,
                           restrict_to = NULL, progress = interactive()) {
  inputs <- list(graph = x, points = points, truth = truth, match = match, samples = samples, restrict_to = restrict_to)
  analyse("scan", inputs, read_options(...), progress, title_of(substitute(x), substitute(points)))
}

read_options <- function(...) {
  options <- list(...)
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    refuse("options must have names, as in runs = 32")
  }
  options
}

title_of <- function(...) {
  variables <- Filter(is.name, list(...))
  if (length(variables) > 0) as.character(variables[[1]])
}

analyse <- function(call, inputs, options, progress, title) {
  run <- function(inputs, options) {
    request <- make_request(inputs, options)
    answer <- ask(c(request, call = call, keep = TRUE), progress)
    make_result(answer, if (!is.null(request$ids)) as.character(request$ids), title, !is.null(request$within))
  }
  kind <- kind_of_cells(inputs[["graph"]])
  if (is.null(kind)) run(inputs, options) else analyse_cells(kind, call, inputs, options, run)
}

make_request <- function(inputs, options) {
  graph <- if (!is.null(inputs[["graph"]])) read_graph(inputs[["graph"]], options[["weight"]])
  points <- if (!is.null(inputs[["points"]])) {
    read_points(in_order_of(inputs[["points"]], graph$ids), inputs[["behind"]])
  }
  partitions <- read_partitions(inputs[["partitions"]])
  if (is.null(graph) && is.null(points) && length(partitions) == 0) {
    refuse("there is nothing to cluster: give x, points or partitions")
  }
  restriction <- inputs[["restrict_to"]]
  if (!is.null(restriction) && !(is.list(restriction) && length(restriction) == 2)) {
    refuse("restrict_to must be a list of two: the earlier clusters, and the labels of those to divide")
  }
  source <- list(size = graph$size %||% points$size, ids = graph$ids %||% points$ids)
  vertices <- vertices_of(source, partitions)
  list(
    options = if (length(options) > 0) options, vertices = vertices$size, ids = texts(vertices$ids),
    graph = graph$arrays, points = points$arrays, partitions = partitions,
    truth = read_labels(inputs[["truth"]], "truth"), match = read_labels(inputs[["match"]], "match"),
    samples = read_labels(inputs[["samples"]], "samples"),
    within = read_labels(restriction[[1]], "restrict_to"), clusters = texts(restriction[[2]])
  )
}

# Named points go with the vertices of a named graph by their names.
in_order_of <- function(points, ids) {
  own <- row_names(points)
  if (is.null(ids) || is.null(own) || identical(own, ids)) {
    return(points)
  }
  if (!all(ids %in% own)) {
    refuse("points has no row for the vertex '", setdiff(ids, own)[1], "'")
  }
  points[as.character(ids), , drop = FALSE]
}
