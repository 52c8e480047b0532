test_that("forked children work after their parent has", {
  points <- planted_points()
  expected <- quietly(find_consensus(points = points))$labels
  found <- parallel::mclapply(1:2, function(child) quietly(find_consensus(points = points))$labels, mc.cores = 2)
  expect_equal(found, list(expected, expected))
})

test_that("Ctrl-C stops a job, and the next one works", {
  # A shell's background jobs ignore the signal, and newer versions of R leave it so.
  ctrl_c <- function() tools::pskill(Sys.getpid(), tools::SIGINT)
  skip_if(tryCatch(ctrl_c() && is.null(Sys.sleep(1)), interrupt = function(e) FALSE), "this process ignores Ctrl-C")
  set.seed(1)
  points <- matrix(rnorm(20000 * 8), 20000)
  seen <- character()
  press <- function(line) {
    seen <<- c(seen, line)
    ctrl_c()
  }
  outcome <- tryCatch(find_consensus(points = points, runs = 1000, progress = press), interrupt = function(e) "stopped")
  expect_equal(outcome, "stopped")
  expect_match(seen[1], "neighbours")
  expect_equal(numbers(quietly(scan_consensus(points = planted_points()))$labels), planted)
})

test_that("a library of another version is refused", {
  expect_error(check_version("1.0.0", "1.1.0"), "install it again")
})

test_that("notes are conditions", {
  note <- tryCatch(find_consensus(points = planted_points()), consensus_default_resolution = identity) |> quietly()
  expect_s3_class(note, "message")
  expect_match(conditionMessage(note), "scan_consensus()", fixed = TRUE)
})
