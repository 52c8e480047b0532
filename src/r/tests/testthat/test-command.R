# Noise has no plain answer, so equal labels mean that the very same job ran.
noise <- function(count) {
  set.seed(2)
  matrix(round(rnorm(count * 4), 3), count, dimnames = list(paste0("p", seq_len(count)), paste0("x", 1:4)))
}

test_that("runs on points are the command's, also where the search for neighbours is not exact", {
  points <- noise(11000)
  expected <- command("run", "--points", as_file(points), "--seed", "7", "--runs", "3")
  expect_gt(max(expected$cluster), 5)
  expect_same(quietly(find_consensus(points = points, seed = 7, runs = 3)), expected)
})

test_that("a scan is the command's", {
  points <- noise(600) + 5 * (1:600 %% 3)
  expect_same(quietly(scan_consensus(points = points)), command("scan", "--points", as_file(points)))
})

test_that("the median of partitions is the command's", {
  runs <- data.frame(apply(noise(200), 2, cut, 3, labels = FALSE), row.names = paste0("p", 1:200))
  expect_same(quietly(find_consensus(partitions = runs)), command("run", "--partitions", as_file(runs)))
})
