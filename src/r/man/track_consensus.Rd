\name{track_consensus}
\alias{track_consensus}
\title{Follow the clusters of a network that changes}
\description{Finds the consensus of each slice of time, with cluster numbers that last.}
\usage{
track_consensus(edges, time = "time", ..., source = NULL, target = NULL,
                truth = NULL, progress = interactive())
}
\arguments{
\item{edges}{A data frame with a row for each contact, in any order, or a list with a graph for each slice.}
\item{time}{The column of numbers or dates.}
\item{...}{Options, by name: \code{slice} (such as \code{3600} or \code{"1d"}), \code{memory}, \code{resolution},
  \code{runs}, \code{seed}, \code{threads}, and those of \code{\link{scan_consensus}} for graphs.}
\item{source, target}{The columns of each edge's ends. By default those of these names, or else the first two others.}
\item{truth}{Known labels: a named vector, or a data frame of vertices and labels that may have the column of times.}
\item{progress}{\code{TRUE} for a live line, or a function that takes each line.}
}
\value{
A list of class \code{consensus}, which \code{as.data.frame} turns into a row for each vertex and slice.
\item{events}{The births, deaths, splits and merges.}
\item{core}{The vertices that stay together throughout.}
\item{memory, resolution}{As they were given or chosen.}
}
\examples{
teams <- rbind(t(combn(letters[1:5], 2)), t(combn(letters[6:10], 2)))
games <- data.frame(teams[rep(1:20, 3), ], time = rep(2021:2023, each = 20))
head(as.data.frame(track_consensus(games)))
}
