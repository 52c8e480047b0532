# Seurat and SingleCellExperiment objects: where their inputs are, and where a result goes.

kind_of_cells <- function(x) {
  if (inherits(x, "Seurat")) {
    seurat
  } else if (isS4(x) && methods::is(x, "SingleCellExperiment")) {
    experiment
  }
}

seurat <- list(
  columns = function(x) x[[]],
  graphs = function(x) names(x@graphs),
  graph = function(x, name) x@graphs[[name]],
  reductions = function(x) names(x@reductions),
  reduction = function(x, name) SeuratObject::Embeddings(x, name),
  # The named graph, or else the last one that was made, and what it was made from.
  origin = function(x, graph) {
    calls <- Filter(function(call) startsWith(call@name, "FindNeighbors"), x@commands)
    for (call in rev(calls)) {
      made <- call@params$graph.name
      if (all(made %in% names(x@graphs)) && (is.null(graph) || graph %in% made)) {
        return(list(
          graph = made[length(made)], reduction = if (!is.null(call@params$dims)) call@params$reduction,
          dims = call@params$dims, metric = if (identical(call@params$annoy.metric, "cosine")) "cosine"
        ))
      }
    }
    list(graph = utils::tail(names(x@graphs), 1))
  },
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
  origin = function(x, graph) list(),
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
  graph <- options[["graph"]]
  origin <- kind$origin(cells, graph)
  reduction <- options[["reduction"]] %||% origin$reduction
  if (is.null(reduction) && length(c(graph, origin$graph)) == 0) {
    reduction <- c(intersect(c("pca", "PCA"), kind$reductions(cells)), "pca")[1]
  }
  names_points <- !is.null(points) || !is.null(options[["reduction"]]) || !is.null(options[["dims"]])
  if (is.null(graph) && !names_points && (call == "find" || is.null(reduction))) {
    graph <- origin$graph
  }

  is_origin <- is.null(points) && identical(reduction, origin$reduction)
  if (is.null(points) && !is.null(reduction)) {
    points <- kind$reduction(cells, pick(reduction, kind$reductions(cells), "reduction"))
    points <- points[, options[["dims"]] %||% (if (is_origin) origin$dims) %||% TRUE, drop = FALSE]
  }
  list(
    graph = if (length(graph) > 0) in_cell_order(kind$graph(cells, pick(graph, kind$graphs(cells), "graph")), cells),
    points = if (!is.null(points)) in_order_of(points, colnames(cells)),
    behind = if (length(graph) > 0 && !names_points) reduction,
    metric = if (is_origin) origin$metric
  )
}

in_cell_order <- function(graph, cells) {
  ids <- colnames(cells)
  if (is.null(ids) || identical(rownames(graph), ids)) graph else in_order_of(graph, ids)[, ids]
}

pick <- function(name, names, what) {
  if (!name %in% names) {
    refuse("the object has no ", what, " '", name, "'; it has ", if (length(names) > 0) toString(names, 200) else "none")
  }
  name
}
