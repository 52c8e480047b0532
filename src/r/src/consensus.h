/* The C interface of the compiled library, ConsensusCluster.Native. That project's README.md describes the JSON of
   requests and messages. All text is UTF-8. */
#ifndef CONSENSUS_H
#define CONSENSUS_H

/* Such as "1.1.0". A caller works with the library of its own version alone. The first call starts the runtime. */
const char *consensus_version(void);

/* Starts a job on a thread of its own; NULL without memory. The request's arrays must outlive the job. */
void *consensus_start(const char *request);

/* The job's next message, valid until it is polled again or released; NULL if none came in time. */
const char *consensus_poll(void *job, int milliseconds);

/* Stops the job if it still runs, waits for its threads, and frees the arrays of its answer. */
void consensus_release(void *job);

/* Frees an outcome that was kept for a report. An unknown ticket does no harm. */
void consensus_forget(const char *ticket);

#endif
