# Partitions and annotations, as the library's labels.

read_labels <- function(labels, name) {
  if (is.null(labels)) {
    return(NULL)
  }
  if (inherits(labels, "consensus")) {
    labels <- labels$annotation %||% labels$labels
  } else if (inherits(labels, "communities")) {
    labels <- igraph::membership(labels)
  }
  if (!is.atomic(labels) || length(dim(labels)) > 1) {
    refuse(name, " must be a vector or factor with a label for each vertex, not ", class(labels)[1])
  }
  ids <- texts(names(labels))
  if (is.numeric(labels)) {
    return(list(name = name, values = lend(unclass(labels)), ids = ids))
  }
  labels <- as.factor(labels)
  list(name = name, values = lend(as.integer(labels) - 1L), levels = texts(levels(labels)), ids = ids)
}

# A list of vectors, each with the names of its vertices if it has any.
as_partition_list <- function(partitions) {
  if (is.data.frame(partitions) || is.matrix(partitions)) {
    ids <- row_names(partitions)
    columns <- as.list(as.data.frame(partitions))
    names(columns) <- colnames(partitions)
    lapply(columns, function(labels) structure(labels, names = ids))
  } else if (is.list(partitions) && !inherits(partitions, c("communities", "consensus"))) {
    partitions
  } else if (!is.null(partitions)) {
    list(partitions)
  }
}

read_partitions <- function(partitions) {
  may_be_ids <- is.data.frame(partitions) && is.null(row_names(partitions))
  partitions <- as_partition_list(partitions)
  titles <- names(partitions) %||% character(length(partitions))
  titles[!nzchar(titles)] <- which(!nzchar(titles))
  unname(Map(function(labels, name) c(read_labels(labels, name), may_be_ids = may_be_ids), partitions, titles))
}

# The size and ids of a job whose graph or points may lack names, or be absent. Named partitions then lend theirs.
vertices_of <- function(source, partitions) {
  ids <- source$ids %||% unique(unlist(lapply(partitions, function(labels) as.character(labels$ids))))
  if (length(ids) == 0) {
    return(list(size = source$size %||% length(partitions[[1]]$values[[1]])))
  }
  if (length(ids) != source$size %||% length(ids)) {
    refuse("the partitions name ", length(ids), " vertices, but there are ", source$size, ", without names")
  }
  list(size = length(ids), ids = as_text(ids))
}
