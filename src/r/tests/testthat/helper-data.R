# Three types far apart, of 150, 100 and 50 cells, with names in no sorted order.
planted <- rep(0:2, c(150, 100, 50))

planted_points <- function() {
  set.seed(1)
  points <- matrix(round(rnorm(300 * 6), 3), 300) + 12 * outer(planted, 0:5 %% 3, "==")
  dimnames(points) <- list(paste0("cell", 300:1), paste0("PC_", 1:6))
  points
}

# Two cliques, a to e and f to i, joined by one edge.
clique_edges <- function() {
  as.data.frame(rbind(t(combn(letters[1:5], 2)), t(combn(letters[6:9], 2)), c("e", "f")))
}

numbers <- function(labels) {
  as.integer(as.character(labels))
}

quietly <- suppressMessages

# The command's result for these arguments.
command <- function(...) {
  testthat::skip_if(Sys.getenv("CONSENSUS") == "", "CONSENSUS does not name the command")
  result <- tempfile(fileext = ".csv")
  log <- system2(Sys.getenv("CONSENSUS"), c(..., "--in-process", "--output", result), stdout = TRUE, stderr = TRUE)
  testthat::expect_null(attr(log, "status"))
  utils::read.csv(result)
}

as_file <- function(table, ...) {
  file <- tempfile(fileext = ".csv")
  utils::write.csv(table, file, ...)
  file
}

counts <- function() {
  Matrix::Matrix(1, 5, 300, sparse = TRUE, dimnames = list(paste0("gene", 1:5), rownames(planted_points())))
}

seurat_cells <- function() {
  cells <- SeuratObject::CreateSeuratObject(counts())
  # The last component is not among those that the neighbours are found in, and would cut each type in two.
  points <- cbind(planted_points(), PC_7 = 100 * (1:300 %% 2))
  cells[["pca"]] <- SeuratObject::CreateDimReducObject(points, key = "PC_", assay = "RNA")
  Seurat::FindNeighbors(cells, dims = 1:6, verbose = FALSE)
}

expect_same <- function(result, expected) {
  testthat::expect_equal(names(result$labels), expected$vertex)
  testthat::expect_equal(numbers(result$labels), expected$cluster)
  testthat::expect_lt(max(abs(result$confidence - expected$confidence)), 1e-4)
}

contacts <- function() {
  edges <- clique_edges()
  # From the third day on, the larger clique is the other one.
  days <- lapply(1:4, function(day) {
    more <- if (day > 2) expand.grid(V1 = letters[6:9], V2 = c("x", "y"), stringsAsFactors = FALSE)
    data.frame(rbind(edges, more), time = as.Date("2024-03-01") + day)
  })
  do.call(rbind, rev(days))
}
