/* job.h: one piece of work for a worker, and how the owner gives one up. The folder `schedule` has what each
 * kind of job does. */
#ifndef DOCUMENT_WORKSPACE_JOB_H
#define DOCUMENT_WORKSPACE_JOB_H

#include "document/query/reply.h"
#include "document/workspace/document.h"

typedef enum JobKind { JOB_HEADERS, JOB_BODY, JOB_QUERY, JOB_SEARCH } JobKind;

/* What a job about one unit works with. It holds a reference to all of it. */
typedef struct UnitWork {
  Setting setting;
  Source *source;
  Header *header;
  DeclarationState *state; /* From the cache, or NULL until the job runs. */
  bool caches_state;       /* The state goes to the cache afterwards. */
} UnitWork;

typedef struct HeaderJob {
  HeaderPass pass;
  size_t valid_places; /* Only for the owner: edits have left this many of the items where they were. */
} HeaderJob;

typedef struct QueryJob {
  Query *asker; /* Only for the owner, which clears it when nobody waits for the reply any more. */
  AmyQuestion question;
  uint32_t offset;
  Reply reply;
} QueryJob;

typedef struct SearchJob {
  SearchAims aims;
  Body *result;
  char *counterexample;
} SearchJob;

struct AmyJob {
  JobKind kind;
  atomic_bool cancelled;
  bool finished; /* It was run, and not cancelled. */

  /* Only for the owner, which clears them when they go. */
  AmyWorkspace *workspace;
  AmyDocument *document;
  Unit *unit;
  uint64_t start_time;
  bool is_overtaken; /* By an edit to its proof: only its state is still wanted. */

  UnitWork work; /* Zeroed in a job for headers. */
  union {
    HeaderJob headers;
    Body *body;
    QueryJob query;
    SearchJob search;
  };
};

/* A question that waits for its answer, or for the caller to collect that. */
struct Query {
  AmyDocument *document; /* NULL once it is closed. */
  AmyQuestion question;
  size_t offset;
  void *tag;
  AmyJob *job;
  bool is_answered;
  Reply reply;
  EditorQuestion asked;
  char *argument;
};

AmyJob *job_create(JobKind kind, AmyDocument *document);
AmyJob *job_for_unit(JobKind kind, AmyDocument *document, Unit *unit);

/* On a worker. Restarts the state that the job came with if it can, and else makes one. */
DeclarationState *job_start_state(AmyJob *job, bool wants_mentions);

/* Afterwards neither its unit nor a query knows the job. */
void job_detach(AmyJob *job);
void job_detach_query(AmyJob *job);

/* Cancels a job for a unit, and makes the owner ignore what comes of it. Ignores NULL. */
void job_abandon(AmyJob *job);

/* The same, except that the job's state goes back to the cache, and the unit's next job waits for that. */
void job_overtake(AmyJob *job);

#endif
