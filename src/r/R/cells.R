# Seurat and SingleCellExperiment objects: where their inputs are, and where a result goes.

kind_of_cells <- function(x) {
  if (inherits(x, "Seurat")) {
    seurat
  } else if (isS4(x) && methods::is(x, "SingleCellExperiment")) {
    experiment
  }
}

# The named graph, or else the last one that was made, and what it was made from.
seurat_origin <- function(x, graph) {
  calls <- Filter(function(call) startsWith(call@name, "FindNeighbors"), x@commands)
  for (call in rev(calls)) {
    made <- call@params$graph.name
    if (all(made %in% names(x@graphs)) && all(graph %in% made)) {
      return(list(
        graph = made[length(made)], reduction = if (!is.null(call@params$dims)) call@params$reduction,
        dims = call@params$dims, metric = if (identical(call@params$annoy.metric, "cosine")) "cosine"
      ))
    }
  }
  list(graph = graph %||% rev(names(x@graphs))[1])
}

seurat <- list(
  columns = function(x) x[[]],
  graphs = function(x) names(x@graphs),
  graph = function(x, name) x@graphs[[name]],
  reductions = function(x) names(x@reductions),
  reduction = function(x, name) SeuratObject::Embeddings(x, name),
  origin = seurat_origin,
  store = function(x, columns, key, result) {
    x@meta.data[names(columns)] <- lapply(columns, unname)
    x@misc[[key]] <- result
    SeuratObject::SetIdent(x, value = key)
  },
  stored = function(x, key) x@misc[[key]]
)

experiment <- list(
  columns = function(x) SummarizedExperiment::colData(x),
  graphs = function(x) SingleCellExperiment::colPairNames(x),
  graph = function(x, name) {
    graph <- SingleCellExperiment::colPair(x, name, asSparse = TRUE)
    dimnames(graph) <- list(colnames(x), colnames(x))
    graph
  },
  reductions = function(x) SingleCellExperiment::reducedDimNames(x),
  reduction = function(x, name) as.matrix(SingleCellExperiment::reducedDim(x, name)),
  origin = function(x, graph) list(graph = graph),
  store = function(x, columns, key, result) {
    for (name in names(columns)) {
      x[[name]] <- unname(columns[[name]])
    }
    S4Vectors::metadata(x)[[key]] <- result
    x
  },
  stored = function(x, key) S4Vectors::metadata(x)[[key]]
)

analyse_cells <- function(kind, call, inputs, options, run) {
  cells <- inputs[["graph"]]
  key <- options[["key"]] %||% "consensus"
  data <- data_of_cells(kind, cells, call, options, inputs[["points"]])
  options[c("key", "graph", "reduction", "dims")] <- NULL
  options[["metric"]] <- options[["metric"]] %||% data$metric

  columns <- kind$columns(cells)
  column <- function(labels) {
    if (is.character(labels) && length(labels) == 1) columns[[pick(labels, names(columns), "column")]] else labels
  }
  inputs[c("truth", "match", "samples")] <- lapply(inputs[c("truth", "match", "samples")], column)
  if (is.character(inputs[["partitions"]])) {
    inputs[["partitions"]] <- sapply(inputs[["partitions"]], column, simplify = FALSE)
  }
  if (is.list(inputs[["restrict_to"]])) {
    inputs[["restrict_to"]][[1]] <- column(inputs[["restrict_to"]][[1]])
  }
  inputs[c("graph", "points", "behind")] <- data[c("graph", "points", "behind")]
  result <- run(inputs, options)

  added <- list(result$labels, "_confidence" = result$confidence, "_label" = result$annotation)
  offers <- result$offers[-1]
  added[sprintf("_%s", names(offers))] <- offers
  names(added) <- paste0(key, names(added))
  # Columns of an earlier call under this key would pass for part of this one.
  added[setdiff(intersect(paste0(key, c("_rank_2", "_rank_3")), names(columns)), names(added))] <- list(NULL)
  kind$store(cells, added, key, result)
}

# A scan needs the points, and joins them itself. The median of runs takes the object's graph if there is one.
data_of_cells <- function(kind, cells, call, options, points) {
  origin <- kind$origin(cells, options[["graph"]])
  are_named <- !is.null(points) || any(c("reduction", "dims") %in% names(options))
  found <- if (is.null(points)) points_of_cells(kind, cells, options, origin) else list(points = points)
  takes_graph <- !is.null(options[["graph"]]) || is.null(found$points) || (call == "find" && !are_named)
  graph <- if (takes_graph) origin$graph
  list(
    graph = if (!is.null(graph)) in_cell_order(kind$graph(cells, pick(graph, kind$graphs(cells), "graph")), cells),
    points = in_order_of(found$points, colnames(cells)),
    behind = if (!is.null(graph) && !are_named) found$reduction,
    metric = found$metric
  )
}

# None for a graph whose origin is unknown, such as one of several assays: no one reduction lies behind it.
points_of_cells <- function(kind, cells, options, origin) {
  reduction <- options[["reduction"]] %||% origin$reduction
  dims <- options[["dims"]]
  if (is.null(reduction) && !is.null(origin$graph) && is.null(dims)) {
    return(list())
  }
  reduction <- reduction %||% c(intersect(c("pca", "PCA"), kind$reductions(cells)), "pca")[1]
  made <- if (identical(reduction, origin$reduction)) origin
  points <- kind$reduction(cells, pick(reduction, kind$reductions(cells), "reduction"))
  list(points = points[, dims %||% made$dims %||% TRUE, drop = FALSE], reduction = reduction, metric = made$metric)
}

in_cell_order <- function(graph, cells) {
  ids <- colnames(cells)
  if (is.null(ids) || identical(rownames(graph), ids)) graph else in_order_of(graph, ids)[, ids]
}

pick <- function(name, names, what) {
  if (!name %in% names) {
    others <- if (length(names) > 0) toString(names, 200) else "none"
    refuse("the object has no ", what, " '", name, "'; it has ", others)
  }
  name
}
