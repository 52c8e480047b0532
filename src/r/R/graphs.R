# Graphs and points, as the library's arrays. Each gives `arrays`, its `size`, and its `ids` if it has any.

read_graph <- function(x, weight = NULL) {
  if (inherits(x, "igraph")) {
    return(read_igraph(x, weight))
  }
  is_dense <- is.matrix(x) && (is.numeric(x) || is.logical(x))
  if (!(is_dense || methods::is(x, "Matrix")) || nrow(x) != ncol(x)) {
    refuse("x must be an igraph graph, a square matrix, or a Seurat or SingleCellExperiment object; ",
           "give a table as points = or partitions =")
  }
  ids <- rownames(x) %||% colnames(x)
  if (!is.null(colnames(x)) && !identical(colnames(x), ids)) {
    refuse("the rows and columns of x must have the same names in the same order; give a table as points =")
  }
  arrays <- if (is_dense) list(values = lend(as.double(x))) else compressed_columns(x)
  list(arrays = c(arrays, rows = nrow(x), is_matrix = TRUE), size = nrow(x), ids = ids)
}

compressed_columns <- function(x) {
  x <- methods::as(methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix"), "dMatrix")
  list(starts = lend(x@p), targets = lend(x@i), values = lend(x@x))
}

read_igraph <- function(x, weight) {
  ends <- igraph::as_edgelist(x, names = FALSE)
  arrays <- edge_arrays(igraph::vcount(x), ends[, 1], ends[, 2], igraph::edge_attr(x), weight)
  list(arrays = arrays, size = igraph::vcount(x), ids = igraph::vertex_attr(x, "name"))
}

edge_arrays <- function(size, sources, targets, attributes, weight) {
  weights <- attributes[[weight %||% "weight"]]
  if (!is.null(weights) && !is.numeric(weights)) {
    refuse("the weights of the edges must be numbers, not ", class(weights)[1])
  }
  list(
    rows = size, sources = lend(as.integer(sources) - 1L), targets = lend(as.integer(targets) - 1L),
    attributes = texts(as.character(names(attributes))), values = if (!is.null(weights)) lend(as.double(weights))
  )
}

read_points <- function(points, behind = NULL) {
  text_columns <- NULL
  ids <- row_names(points)
  if (is.data.frame(points)) {
    is_number <- vapply(points, is.numeric, TRUE)
    text_columns <- names(points)[!is_number]
    points <- data.matrix(as.data.frame(points)[is_number])
  } else if (!(is.matrix(points) && is.numeric(points))) {
    refuse("points must be a matrix of numbers or a data frame, with a row for each point")
  }
  arrays <- list(
    values = lend(if (is.logical(points)) double() else points), columns = ncol(points), by_column = TRUE,
    features = texts(colnames(points)), text_columns = texts(text_columns), behind = behind
  )
  list(arrays = arrays, size = nrow(points), ids = ids)
}

# The numbers that a data frame has for want of names are none.
row_names <- function(table) {
  if (!is.data.frame(table) || .row_names_info(table) > 0) rownames(table)
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
