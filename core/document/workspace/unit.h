/* unit.h: one declaration of a document, with its latest results and the jobs that work on it. */
#ifndef DOCUMENT_WORKSPACE_UNIT_H
#define DOCUMENT_WORKSPACE_UNIT_H

#include "document/check/declaration_state.h"
#include "document/check/header_pass.h"
#include "document/workspace/workspace.h"

/* Where an import leads. With neither a target nor a problem, its path is not written out yet. */
typedef struct Link {
  AmyDocument *target;
  const char *problem; /* A static phrase. */
  uint64_t generation; /* Of the target, when it was last looked at. */
} Link;

/* The sets of units that a document keeps, so that an edit needs no pass over all of them. */
typedef enum UnitSet {
  UNITS_UNCHECKED,    /* It needs its body. */
  UNITS_REPORTED,     /* It may give a diagnostic. */
  UNITS_CITING,       /* Its proof rests on promises. */
  UNITS_UNPROPAGATED, /* Its status may have changed, and that has not been passed on to its users. */
  UNITS_UNPUBLISHED,  /* The same, and amy_theorem_changes has not looked. */
  UNIT_SET_COUNT,
} UnitSet;

/* What the background search of a statement looks for. */
typedef struct SearchAims {
  bool counterexample, vacuity;
} SearchAims;

struct Unit {
  uint32_t place, start, reach;
  uint32_t theorems_before; /* Named ones. */
  DeclarationKind kind;
  bool needs_body;      /* It has one, and `body` is missing or out of date. */
  bool has_diagnostics; /* Spares a report the visit to each result. */
  bool is_named_theorem;
  AmyStatus published_status;     /* By amy_theorem_changes, */
  bool published_warning;         /* as is this. */
  uint32_t slots[UNIT_SET_COUNT]; /* From 1; 0 if it is not in that set. */
  const Promise *promise;         /* Of `header`, or NULL. */
  Source *source;
  BloomFilter filter; /* Of the lookups of its header, its body and its search. */

  /* These have the tokens of `source`. Past the valid part of the document's scope, they may rest on names
   * that have changed. */
  Header *header;
  Body *body;

  DeclarationState *state; /* See state_cache.h. */
  AmyJob *body_job, *query_job;
  struct {
    bool is_needed;
    SearchAims done;
    char *counterexample; /* To the statement in `header`, or NULL. */
    Body *result;         /* The lookups and the warnings of the last one, or NULL. */
    AmyJob *job;
  } search;
  HeaderPassItem *pass_item;
  Link link;
};

bool unit_has_name(const Unit *unit);

/* The name after the keyword; of an import, the path. NULL if there is none. */
const char *unit_name(Arena *arena, const Unit *unit);

/* Where a span of one of the unit's results is in the document now. */
AmyRange unit_range(const Unit *unit, const Source *origin, Span span);
AmyRange unit_name_range(const Unit *unit);

/* Whether it is a theorem that has been checked, and has an error or a `sorry` in its proof. */
bool unit_lacks_proof(const Unit *unit);

/* NULL unless the unit lacks a proof, and one was found. */
const char *unit_counterexample(const Unit *unit);

/* The warnings that the unit's assumptions cannot hold, or NULL. */
const Findings *unit_vacuity(const Unit *unit);

/* How many units start before `offset`. */
size_t units_before(const Units *units, size_t offset);

#endif
