test_that("points keep their names, as a matrix or a data frame", {
  points <- planted_points()
  result <- quietly(scan_consensus(points = points))
  expect_equal(numbers(result$labels), planted)
  expect_equal(names(result$labels), rownames(points))
  expect_equal(result$verdict, "clear")
  expect_equal(result$profiles$PC_2, as.vector(tapply(points[, 2], planted, median)), tolerance = 1e-6)
  expect_equal(quietly(scan_consensus(points = data.frame(points, kind = "x")))$labels, result$labels)
})

test_that("every kind of graph gives the same clusters", {
  skip_if_not_installed("igraph")
  graph <- igraph::graph_from_data_frame(clique_edges(), directed = FALSE)
  sparse <- igraph::as_adjacency_matrix(graph)
  expected <- c(a = 0, b = 0, c = 0, d = 0, e = 0, f = 1, g = 1, h = 1, i = 1)[rownames(sparse)]
  kinds <- list(graph, sparse, Matrix::forceSymmetric(sparse), sparse > 0, as.matrix(sparse), as.matrix(sparse) > 0)
  for (x in kinds) {
    labels <- quietly(find_consensus(x))$labels
    expect_equal(structure(numbers(labels), names = names(labels)), expected)
  }
  result <- quietly(find_consensus(graph))
  expect_equal(result$modularity, igraph::modularity(graph, as.integer(result$labels)))
})

test_that("weights decide unless they are ignored", {
  skip_if_not_installed("igraph")
  ring <- igraph::set_edge_attr(igraph::make_ring(6), "strength", value = c(9, 1, 9, 1, 9, 1))
  expect_equal(numbers(quietly(find_consensus(ring, weight = "strength"))$labels), c(0, 0, 1, 1, 2, 2))
  expect_warning(quietly(find_consensus(ring)), 'weight = "strength"', class = "consensus_weights_not_used")
  expect_equal(as.data.frame(quietly(find_consensus(ring, weight = "strength")))$vertex, 1:6)
})

test_that("named partitions go by name, in any order", {
  runs <- list(c(a = 1, b = 1, c = 2, d = 2), c(d = "x", a = "y", c = "x", b = "y"))
  runs[[3]] <- factor(c(c = 7, d = 7, b = 0, a = 0))
  result <- find_consensus(partitions = runs)
  expect_equal(result$labels, factor(c(a = 0, b = 0, c = 1, d = 1)))
  expect_equal(result$total_distance, 0)
  expect_error(find_consensus(partitions = list(c(a = 1, b = 1), c(a = 1, z = 1))), "left out")
})

test_that("NA is a missing label, and comes back for what no partition saw", {
  runs <- data.frame(one = c(1L, 1L, NA, NA), two = c(2, 2, 2, NA), three = c("p", NA, "p", "null"))
  expect_warning(find_consensus(partitions = runs), 'missing = "absent"', class = "consensus_missing_labels")
  expect_warning(result <- quietly(find_consensus(partitions = runs, missing = "absent")), "no input saw 1 vertex")
  expect_equal(result$confidence, c(1, 1, 1, NA))
  expect_equal(result$runner_up, rep(NA_integer_, 4))
})

test_that("any text survives the way there and back", {
  odd <- c("IFN\u03b3", 'a "b" \\', "tab\there", "\U0001F9EC x")
  runs <- list(structure(1:4, names = odd))
  earlier <- structure(odd, names = odd)[4:1]
  result <- suppressWarnings(quietly(find_consensus(partitions = runs, match = earlier)))
  expect_equal(as.character(result$annotation), odd)
})

test_that("clusters can be matched and divided", {
  points <- planted_points()
  earlier <- structure(c(7, 3, 5)[planted + 1], names = rownames(points))[300:20]
  expect_equal(numbers(quietly(scan_consensus(points = points, match = earlier))$labels), c(7, 3, 5)[planted + 1])
  coarse <- ifelse(planted == 0, "B", "T")
  divided <- quietly(scan_consensus(points = points, restrict_to = list(coarse, "T")))
  expect_equal(as.character(divided$labels), c("B", "T,0", "T,1")[planted + 1])
})

test_that("errors speak R", {
  points <- planted_points()
  expect_error(scan_consensus(points = points, min_size = 0), "^min_size takes", class = "consensus_error")
  expect_error(scan_consensus(points = points, plain = NA), "TRUE or FALSE")
  expect_error(scan_consensus(points = points, refine = TRUE), "scan_consensus() has no option refine", fixed = TRUE)
  expect_error(scan_consensus(points), "points =")
  points[5, 2] <- NA
  expect_error(scan_consensus(points = unname(points)), "\\b5\\b")
})

test_that("a result prints, and writes its report", {
  cells <- planted_points()
  result <- quietly(scan_consensus(points = cells))
  expect_output(print(result), "3 clusters")
  expect_equal(names(as.data.frame(result))[1:4], c("vertex", "cluster", "confidence", "runner_up"))
  page <- readLines(consensus_report(result, tempfile(fileext = ".html")))
  expect_match(grep("<title>", page, value = TRUE)[1], "cells")
})
