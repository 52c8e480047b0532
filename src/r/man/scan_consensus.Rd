\name{scan_consensus}
\alias{scan_consensus}
\alias{find_consensus}
\alias{consensuscluster}
\title{Cluster cells, points or a network}
\description{
\code{scan_consensus} chooses the scale and keeps the clusters that hold. With points, each of its boundaries lies in a
valley of density. \code{find_consensus} gives the plain median of your own partitions, or of 16 Leiden runs.
The same input and options give the same result as the command \command{consensus}, whatever the threads.
}
\usage{
scan_consensus(x = NULL, ..., points = NULL, truth = NULL, match = NULL,
               samples = NULL, restrict_to = NULL, progress = interactive())

find_consensus(x = NULL, partitions = NULL, ..., points = NULL, truth = NULL,
               match = NULL, samples = NULL, restrict_to = NULL,
               progress = interactive())
}
\arguments{
\item{x}{An igraph graph, a square matrix (sparse or dense), or a Seurat or SingleCellExperiment object.}
\item{partitions}{A matrix or data frame with a column for each partition, or a list of vectors, factors or igraph
  communities. \code{NA} is a missing label.}
\item{...}{Options, by name. See below.}
\item{points}{A matrix or data frame with a row for each point. Beside \code{x}, the points that it was made from.}
\item{truth}{Known labels to measure accuracy against. They never influence the result.}
\item{match}{An earlier result or annotation, whose numbers the clusters keep.}
\item{samples}{Each point's sample, to be counted in \code{$profiles}.}
\item{restrict_to}{A list of earlier clusters and the labels of those to divide. The others stay as they are.}
\item{progress}{\code{TRUE} for a live line, or a function that takes each line.}
}
\details{
Labels with names go with the vertices by name, and others by position.

Notes are signalled as messages and warnings as warnings, with the classes \code{consensus_finding} and
\code{consensus_} followed by the finding's code. Errors have the class \code{consensus_error}. Ctrl-C stops a call, and
calls work under \code{parallel::mclapply}.
}
\section{Options}{
They are the command's, with \code{_} for \code{-}.
\describe{
\item{Both calls}{\code{runs}, \code{seed}, \code{min_size}, \code{absorb_fragments}, \code{bound}, \code{threads},
  \code{keep_partitions}}
\item{Points}{\code{features}, \code{arcsinh}, \code{standardize}, \code{neighbours}, \code{metric}}
\item{Graphs}{\code{weight} (an edge attribute), \code{ignore_weights}, \code{repeats}, \code{negative}}
\item{\code{scan_consensus}}{\code{clusters}, \code{resolutions}, \code{plain}}
\item{\code{find_consensus}}{\code{resolution} or \code{detect}, \code{missing}, \code{agreement}, \code{refine},
  \code{merges}, \code{max_rounds}, \code{group}, \code{halves}, \code{method}}
}
}
\section{Seurat and SingleCellExperiment}{
\code{scan_consensus} takes the reduction and dimensions that \code{FindNeighbors} last used, or else the PCA, and finds
the neighbours itself. \code{find_consensus} takes the graph that \code{FindNeighbors} made. The options \code{reduction},
\code{dims} and \code{graph} (in a SingleCellExperiment, one of \code{colPairs}) choose otherwise. Wherever labels are
taken, the name of a column will do.

The object comes back with the columns \code{consensus} and \code{consensus_confidence}, a column for each further offer
such as \code{consensus_rank_2}, and the whole result in its \code{misc} or \code{metadata}. Seurat's identities are set
to the clusters. The option \code{key} replaces the word \code{consensus}.
}
\value{
For an object of cells, that object. Otherwise a list of class \code{consensus}, which \code{as.data.frame} turns into
the command's table.
\item{labels}{A factor. Its levels are the command's numbers, from 0 and largest first; with \code{restrict_to}, labels
  such as \code{"3,0"}.}
\item{confidence, runner_up}{How well the runs support each vertex's place, from 0 to 1, and its next best cluster.}
\item{annotation}{The text labels that came along with \code{match}.}
\item{offers, verdict}{Of a scan: the clusters of each offer, the recommended first, and whether any scale stands out.}
\item{clusters, profiles}{Data frames with a row for each cluster.}
\item{total_distance, lower_bound}{The pairs on which the result and the partitions disagree, and a number that no
  partition can beat.}
\item{modularity, headline, findings, summary}{As in the command's log and summary.}
}
\seealso{\code{\link{track_consensus}}, \code{\link{consensus_report}}}
\examples{
result <- scan_consensus(points = iris)
result
table(result$labels, iris$Species)

runs <- sapply(1:20, function(seed) kmeans(iris[1:4], 3)$cluster)
head(as.data.frame(find_consensus(partitions = runs)))
}
