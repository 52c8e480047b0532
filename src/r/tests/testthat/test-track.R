test_that("numbers last, and dates come back as dates", {
  rows <- as.data.frame(quietly(track_consensus(contacts(), resolution = 1)))
  expect_equal(unique(rows$time), as.Date("2024-03-01") + 1:4)
  expect_equal(unique(rows$cluster[rows$vertex == "a"]), 0)
  expect_equal(unique(rows$cluster[rows$vertex %in% c("g", "x")]), 1)
})

test_that("a list of graphs gives what their edges give", {
  skip_if_not_installed("igraph")
  edges <- contacts()
  graphs <- lapply(split(edges[1:2], edges$time), igraph::graph_from_data_frame, directed = FALSE)
  expected <- as.data.frame(quietly(track_consensus(edges)))
  expected$time <- format(expected$time)
  expect_equal(as.data.frame(quietly(track_consensus(graphs))), expected)
})

test_that("the command tracks alike", {
  expected <- command("track", "--graph", as_file(contacts(), row.names = FALSE), "--time", "time")
  rows <- as.data.frame(quietly(track_consensus(contacts())))
  expect_equal(rows[c("vertex", "cluster")], expected[c("vertex", "cluster")])
})
