\name{consensus_report}
\alias{consensus_report}
\title{Write a result's report}
\description{Writes one web page with the figures and pictures of a result. Only the R process that made the result can
draw it: a saved copy cannot.}
\usage{consensus_report(x, file = "consensus.html", key = "consensus")}
\arguments{
\item{x}{A result, or a Seurat or SingleCellExperiment object that holds one.}
\item{file}{The page to write.}
\item{key}{The key of the result within an object.}
}
\value{The name of the file, invisibly.}
\examples{
consensus_report(scan_consensus(points = iris), tempfile(fileext = ".html"))
}
