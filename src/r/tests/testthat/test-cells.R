test_that("a Seurat object goes from FindNeighbors to a DimPlot", {
  skip_if_not_installed("Seurat")
  cells <- quietly(scan_consensus(seurat_cells()))
  expect_s3_class(cells$consensus, "factor")
  expect_equal(numbers(cells$consensus), planted)
  expect_true(all(cells$consensus_confidence > 0.5))
  expect_equal(numbers(Seurat::DimPlot(cells)[[1]]$data$ident), planted)
  expect_true(file.exists(consensus_report(cells, tempfile(fileext = ".html"))))
})

test_that("Seurat's graph and columns can be named", {
  skip_if_not_installed("Seurat")
  cells <- seurat_cells()
  cells$coarse <- ifelse(planted == 0, "B", "T")
  expect_equal(numbers(quietly(scan_consensus(cells, graph = "RNA_snn"))$consensus), planted)
  median <- quietly(find_consensus(cells, resolution = 0.1, key = "median"))
  expect_equal(numbers(median$median), planted)
  expect_equal(median@misc$median$summary$edges, (sum(cells@graphs$RNA_snn > 0) - 300) / 2)
  expect_equal(numbers(quietly(find_consensus(cells, c("coarse", "coarse")))$consensus), as.integer(planted > 0))
  divided <- quietly(scan_consensus(cells, restrict_to = list("coarse", "T")))
  expect_equal(as.character(divided$consensus), c("B", "T,0", "T,1")[planted + 1])
  expect_error(scan_consensus(cells, graph = "snn"), "no graph 'snn'; it has RNA_nn, RNA_snn")
})

test_that("a SingleCellExperiment comes back with its clusters", {
  skip_if_not_installed("SingleCellExperiment")
  cells <- SingleCellExperiment::SingleCellExperiment(counts(), reducedDims = list(PCA = planted_points()))
  cells$type <- c("T", "B", "NK")[planted + 1]
  cells <- quietly(scan_consensus(cells, match = "type"))
  expect_equal(as.character(cells$consensus_label), cells$type)
  expect_equal(nlevels(cells$consensus), 3)
  expect_length(cells$consensus_confidence, 300)

  same_type <- which(outer(planted, planted, "==") & upper.tri(diag(300)), arr.ind = TRUE)
  SingleCellExperiment::colPair(cells, "types") <-
    S4Vectors::SelfHits(same_type[, 1], same_type[, 2], 300, x = rep(1, nrow(same_type)))
  expect_equal(numbers(quietly(find_consensus(cells, graph = "types"))$consensus), planted)
})
