/* prover.h: what the tactics of one proof share. Nothing in this layer is trusted: a mistake here makes a
 * proof fail. As in the kernel, NULL in gives NULL out, so a chain of inferences is checked once, at its end.
 */
#ifndef TACTIC_GOAL_PROVER_H
#define TACTIC_GOAL_PROVER_H

#include "base/map.h"
#include "elab/elab.h"
#include "kernel/basis.h"

typedef struct Goal Goal;
typedef struct Prover Prover;
typedef struct TraceNode TraceNode;
struct Lemmas;

/* The searches that lower layers need for their side conditions, and which are built on those layers. */
typedef struct Solvers {
  const Theorem *(*instance)(Prover *prover, const Goal *goal, const Term *claim); /* prove_instance */
  bool (*obligation)(Prover *prover, Goal *goal, const struct Lemmas *lemmas);     /* search_obligation */
} Solvers;

/* What a failure is about, for its diagnostic. It counts for as long as `failure` is the prover's. */
typedef struct FailureTopic {
  const char *failure;
  DiagnosticKind kind;
  const char *subject;
  BudgetStop limit; /* That the step ran into, if any. */
} FailureTopic;

/* Start one with prover_create. */
struct Prover {
  Kernel *kernel;
  Arena *arena;
  Theory *theory;
  Elaborator *elaborator;
  const Solvers *solvers;
  const Term *statement;     /* Of the theorem under proof, or NULL. */
  TraceNode *trace;          /* Of the rule under way; NULL unless a trace was asked for. */
  const char *disabled_rule; /* A rule of `auto` to do without, for the test that each is needed; or NULL. */
  const char *failure;       /* Why the current step failed. */
  const Goal *failed_goal;   /* The goal to show with it, if not the step's own. */
  size_t left_out;           /* The hypotheses that were taken out of that goal, as they do not bear on it. */
  Span failed_part;          /* The part of the step to mark, if not the whole; else empty. */
  const char *guess;         /* If this is the failure, a counterexample would say more. */
  /* A proof may be older than the use of its file's `@rule` triples: see proof_run. */
  bool met_marked_triple, ignores_marked_triples;
  FailureTopic topic;
  Map cache; /* Keyed by an address and a CacheTag. Lasts for one step. */
  /* The context of the proof mode that was last taken apart, which is asked for again and again. */
  const Term *last_context;
  Terms last_hypotheses;
};

typedef enum CacheTag {
  CACHE_RULE,
  CACHE_HINTS,
  CACHE_CLASS,
  CACHE_EQUATIONS,
  CACHE_AUTOMATION /* and upwards */
} CacheTag;

/* A tag for one of many entries about an address. */
static inline uintptr_t cache_tag(CacheTag kind, uint32_t hash) {
  return kind + ((uintptr_t)hash << 8);
}

/* Empties the caches and the failure, which may point into the memory of a step that has been given back. */
void prover_forget(Prover *prover);

/* Records why the step fails, replacing any earlier reason, and returns false. A reason that ends with the
 * earlier one only puts that in context, and keeps its topic. */
bool prover_fail(Prover *prover, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same, where the caller returns a pointer: gives NULL. */
#define PROVER_REFUSE(prover, ...) (prover_fail(prover, __VA_ARGS__), NULL)

/* Says what the failure that was just recorded is about. Returns false. */
bool prover_blame(Prover *prover, DiagnosticKind kind, const char *subject);

/* Fails with a text that ends as budget_explain does. */
bool prover_fail_at_limit(Prover *prover, BudgetStop limit, const char *explanation);

/* Zeroed if the failure has none. */
FailureTopic prover_topic(const Prover *prover);

/* A term for a message: in backquotes, or indented on lines of its own if it is long. */
const char *prover_quote(Prover *prover, const Term *term);

/* The same within one line, which is all that an editor may show of a message. A long term is cut short. */
const char *prover_mention(Prover *prover, const Term *term);

/* With one space for each run of white space, and cut with `…` at about `limit` bytes. NULL for NULL. */
const char *brief_text(Arena *arena, const char *text, size_t limit);

/* "`a`, `b` and `c`", where those past `limit` are only counted. */
const char *prover_quote_all(Prover *prover, Terms terms, size_t limit);

/* The hints in scope that `@attribute` filed under `constant`, oldest first. */
Entities prover_hints(Prover *prover, const char *attribute, const Constant *constant);

/* Whether the library declares this constant, rather than the user. */
bool prover_is_library_constant(Prover *prover, const Constant *constant);

static inline bool is_library_entity(Prover *prover, const Entity *entity) {
  Scope *scope = prover->theory->scope;
  return scope->find_in_library(scope, NAMES_OF_TERMS, entity->name) == entity;
}

typedef VECTOR(const Constant *) Constants;

/* Those that occur in `term`, each once. */
Constants constants_of(Prover *prover, const Term *term);

static inline bool has_constant(Constants constants, const Constant *constant) {
  for (size_t i = 0; i < constants.count; i++)
    if (constants.items[i] == constant) return true;
  return false;
}

bool mentions_any_known(Prover *prover, const Term *term, size_t count, const KnownName *names);
bool mentions_any_variable(Kernel *kernel, const Term *term, Terms variables);

static inline bool mentions_known(Prover *prover, const Term *term, KnownName name) {
  return mentions_any_known(prover, term, 1, &name);
}

/* The constant at the head of `term`, or NULL. */
static inline const Constant *head_constant(const Term *term) {
  const Term *head = term_head(term);
  return head && head->kind == TERM_CONSTANT ? head->constant : NULL;
}

/* `function` at a fresh variable, which goes to `*variable` unless that is NULL: the way under a binder. */
static inline const Term *term_open(Kernel *kernel, const Term *function, const Term **variable) {
  const Term *fresh = term_fresh_argument(kernel, function, "x");
  if (variable) *variable = fresh;
  return term_apply(kernel, function, fresh);
}

/* The `a` of `a op b`. */
static inline const Term *left_operand(const Term *term) {
  return term->function->argument;
}

/* Of an equation, an implication or an entailment. */
static inline const Term *left_side(const Theorem *theorem) {
  const Term *claim = theorem_conclusion(theorem);
  return term_argument_count(claim) >= 2 ? claim->function->argument : NULL;
}

static inline const Term *right_side(const Theorem *theorem) {
  const Term *claim = theorem_conclusion(theorem);
  return term_argument_count(claim) >= 2 ? claim->argument : NULL;
}

/* A count and an array, for the functions that take both. */
#define TERMS(...) ARRAY_LENGTH(((const Term *[]){__VA_ARGS__})), ((const Term *[]){__VA_ARGS__})
#define THEOREMS(...) ARRAY_LENGTH(((const Theorem *[]){__VA_ARGS__})), ((const Theorem *[]){__VA_ARGS__})

#endif
