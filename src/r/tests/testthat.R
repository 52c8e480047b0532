library(testthat)
library(consensuscluster)

test_check("consensuscluster")
