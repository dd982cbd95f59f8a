/* coercion.c: what one coercion implies by itself. Choices are left to solve.c. */
#include "elab/read/preterm.h"

#include "elab/known/data.h"

static bool gives_law(Inference *inference, PreType *type) {
  while (pretype_is_function(type)) type = pretype_resolve(type)->arguments[1];
  return pretype_is(inference, type, KNOWN_TYPE_dist);
}

static const char *explain_slip(Inference *inference, const Coercion *coercion, Span *span, Fix *fix) {
  Sort found = pretype_sort(inference, coercion->from);
  const TypeFormer *former = pretype_resolve(coercion->from)->former;
  bool is_law = former && former == known_former(inference->theory, KNOWN_TYPE_dist);
  if (coercion->role == ROLE_FACTOR && (found == SORT_PROP || found == SORT_BOOL || is_law)) {
    *span = coercion->operator_span;
    *fix = FIX_SEPARATION;
    return "`*` multiplies numbers; the separating conjunction is `**`";
  }
  Sort wanted = pretype_sort(inference, coercion->to);
  if (is_law && (wanted == SORT_REAL || wanted == SORT_INT))
    return "an argument with an operator in it needs brackets, as in `Ber (1/2)`";
  if (coercion->role == ROLE_PROGRAM && gives_law(inference, coercion->from)) {
    *fix = FIX_DRAW;
    return "a program cannot draw from a distribution; `sample p` gives `true` with the probability `p`";
  }
  if (coercion->role == ROLE_PROGRAM && pretype_is_function(coercion->from) &&
      !pretype_is_random(inference, coercion->from))
    return "a program can call a `program`, but no function of the logic";
  if (wanted == SORT_VAL && found == SORT_OTHER && !former)
    return "nothing says which values stand for a type variable; use `val`, or a type such as `int`";
  if (wanted == SORT_VAL && is_user_datatype(inference->theory, former))
    return "a datatype is a value only if each of its fields is";
  if (pretype_is_open(coercion->to) && pretype_resolve(coercion->to)->demand == DEMAND_NONE)
    return "a type cannot contain itself";
  bool finds_random = pretype_is_random(inference, coercion->from);
  if (coercion->role == ROLE_COMPARED && finds_random != pretype_is_random(inference, coercion->to)) {
    *fix = FIX_SURE;
    return "a random variable is compared outside `sure(…)`";
  }
  bool mixes = finds_random
                   ? !pretype_is_function(coercion->to)
                   : pretype_is_random(inference, coercion->to) && !pretype_is_function(coercion->from);
  if (mixes && coercion->role != ROLE_EMBEDDED) {
    *fix = FIX_SURE;
    return "a random variable has a value only in a random position, such as inside `sure(…)`";
  }
  if (found == SORT_PROP && wanted == SORT_BOOL) {
    if (!coercion->is_in_premise) return "an assertion is not a fact; `|- P` says that `P` always holds";
    *fix = FIX_PRECONDITION;
    return "an assertion is not a fact; to assume it, put it in the precondition, as in `{ P } e { … }` or "
           "`P |- Q`";
  }
  if (found == SORT_VAL && pretype_is(inference, coercion->to, KNOWN_TYPE_loc))
    return "a cell is a `loc`, as in `L |-> v`, and an array is a `val`, as in `A |->* xs`";
  if (found == SORT_REAL && pretype_sort(inference, coercion->to) == SORT_INT)
    return "`div` divides whole numbers, and `floor` rounds down";
  return NULL;
}

void coercion_report(Inference *inference, const Coercion *coercion) {
  if (inference->failed) return;
  Span span = coercion->span;
  Fix fix = FIX_NONE;
  const char *slip = explain_slip(inference, coercion, &span, &fix);
  const char *expected = pretype_describe(inference, coercion->to);
  if (coercion->role == ROLE_PROGRAM || coercion->role == ROLE_EMBEDDED)
    expected = "a value of programs (`unit`, `bool`, `int`, `real`, `loc`, `val`, or a tuple, list, option "
               "or datatype of those)";
  inference_fail(inference, "type-error", span, "expected %s, found %s%s%s", expected,
                 pretype_describe(inference, coercion->from), slip ? ": " : "", slip ? slip : "");
  diagnose_fix(inference->elaborator->diagnostics, span, fix);
}

/* Whether a context of the known type `to` wants the value of `from`, an `rv`, rather than the function. */
static bool wants_value(Inference *inference, PreType *from, PreType *to) {
  if (!pretype_is_function(to)) return true;
  PreType *value = from->arguments[1];
  if (pretype_is_random(inference, to))
    return pretype_is_random(inference, value) && !pretype_is_random(inference, to->arguments[1]);
  return pretype_is_function(value) || !pretype_is_open(to->arguments[0]);
}

/* Decides whether a term in a random position is applied to the outcome. False if it is too early to say. */
static bool settle_outcome(Inference *inference, Coercion *coercion) {
  PreType *from = pretype_resolve(coercion->from);
  PreType *to = pretype_resolve(coercion->to);
  bool is_free = pretype_is_open(to) && to->demand == DEMAND_NONE;
  if (pretype_is_open(from) && from->demand == DEMAND_NONE && !pretype_is_random(inference, to))
    return inference->applies_outcomes; /* Keeps the outcome: a tuple may yet make `from` an `rv`. */
  if (pretype_is_function(from) && !is_free && !pretype_is_function(to) &&
      pretype_is_open(from->arguments[0]))
    pretype_unify(inference, from->arguments[0], coercion->outcome->type);
  if (pretype_is_random(inference, from)) {
    if (is_free && !inference->applies_outcomes) return false;
    if (wants_value(inference, from, to)) {
      coercion->applied = coercion->outcome;
      coercion->from = from->arguments[1];
    }
  }
  coercion->outcome = NULL;
  return true;
}

typedef enum Verdict { VERDICT_PENDING, VERDICT_HOLDS, VERDICT_FAILS } Verdict;

static Verdict identify(Inference *inference, const Coercion *coercion) {
  return pretype_unify(inference, coercion->from, coercion->to) ? VERDICT_HOLDS : VERDICT_FAILS;
}

static Verdict pend_on(Inference *inference, PreType *type, Demand demand) {
  return pretype_demand(inference, type, demand) ? VERDICT_PENDING : VERDICT_FAILS;
}

static Verdict judge_open_source(Inference *inference, const Coercion *coercion) {
  PreType *to = pretype_resolve(coercion->to);
  if (to == pretype_resolve(coercion->from)) return VERDICT_HOLDS;
  switch (pretype_sort(inference, to)) {
  case SORT_OPEN: return pend_on(inference, coercion->from, to->demand);
  case SORT_REAL: return pend_on(inference, coercion->from, DEMAND_NUMBER);
  case SORT_PROP: return pend_on(inference, coercion->from, DEMAND_TRUTH);
  case SORT_VAL: return VERDICT_PENDING;
  default: return identify(inference, coercion);
  }
}

static Verdict judge_open_target(Inference *inference, const Coercion *coercion, Sort from) {
  Demand demand = pretype_resolve(coercion->to)->demand;
  bool is_widest =
      from & (SORT_VAL | SORT_PROP | SORT_OTHER) || (from == SORT_REAL && demand == DEMAND_NUMBER);
  return is_widest ? identify(inference, coercion) : pend_on(inference, coercion->from, demand);
}

static Verdict judge_datatype(Inference *inference, const Coercion *coercion) {
  const PreType *type = pretype_resolve(coercion->from);
  const Constant *constant = coercion_of(inference->theory, type->former);
  if (!constant) return VERDICT_FAILS;
  budget_descend(inference->arena->budget);
  for (uint32_t i = 0; i < type->former->arity; i++)
    if (coercion_uses_parameter(constant, i))
      coercion_require_embedding(inference, type->arguments[i], coercion->span);
  budget_ascend(inference->arena->budget);
  return VERDICT_HOLDS;
}

static Verdict judge_embedding(Inference *inference, const Coercion *coercion, Sort from) {
  if (from == SORT_PAIR) {
    const PreType *pair = pretype_resolve(coercion->from);
    budget_descend(inference->arena->budget);
    coercion_require_embedding(inference, pair->arguments[0], coercion->span);
    coercion_require_embedding(inference, pair->arguments[1], coercion->span);
    budget_ascend(inference->arena->budget);
    return VERDICT_HOLDS;
  }
  if (coercion->role == ROLE_PROGRAM && pretype_is(inference, coercion->from, KNOWN_TYPE_expr))
    return VERDICT_HOLDS;
  if (from == SORT_OTHER) return judge_datatype(inference, coercion);
  return from == SORT_PROP ? VERDICT_FAILS : VERDICT_HOLDS;
}

static Verdict judge(Inference *inference, const Coercion *coercion) {
  Sort from = pretype_sort(inference, coercion->from);
  Sort to = pretype_sort(inference, coercion->to);
  if (from == SORT_OPEN) return judge_open_source(inference, coercion);
  if (to == SORT_OPEN) return judge_open_target(inference, coercion, from);
  if (to == SORT_VAL) return judge_embedding(inference, coercion, from);
  if ((to == SORT_REAL && from & SORTS_NUMERIC) || (to == SORT_PROP && from == SORT_BOOL))
    return VERDICT_HOLDS;
  if (from == SORT_LITERAL && pretype_demand(inference, coercion->to, DEMAND_NUMBER)) return VERDICT_HOLDS;
  return identify(inference, coercion);
}

bool coercion_settle(Inference *inference, Coercion *coercion) {
  budget_spend(inference->arena->budget, 1);
  if (coercion->outcome && !settle_outcome(inference, coercion)) return false;
  Verdict verdict = judge(inference, coercion);
  if (verdict == VERDICT_FAILS) coercion_report(inference, coercion);
  return verdict != VERDICT_PENDING;
}

static Coercion *add_coercion(Inference *inference, Coercion content) {
  Coercion *coercion = arena_copy(inference->arena, &content, sizeof content);
  if (!coercion_settle(inference, coercion)) VECTOR_PUSH(inference->arena, &inference->pending, coercion);
  return coercion;
}

void coercion_require_embedding(Inference *inference, PreType *type, Span span) {
  PreType *value = pretype_known(inference, KNOWN_TYPE_val, span);
  add_coercion(inference, (Coercion){.from = type, .to = value, .span = span, .role = ROLE_EMBEDDED});
}

PreTerm *coerce_as(Inference *inference, PreTerm *term, PreType *type, Role role, Span operator_span) {
  if (term->kind == PRE_HOLE && pretype_unify(inference, term->type, type)) return term;
  PreTerm *coerced = preterm_make(inference, PRE_COERCION, term->span, type, 1);
  coerced->parts[0] = term;
  coerced->coercion = add_coercion(inference, (Coercion){.from = term->type,
                                                         .to = type,
                                                         .span = term->span,
                                                         .role = role,
                                                         .operator_span = operator_span,
                                                         .is_bias = inference->reads_bias,
                                                         .is_in_premise = inference->premise_depth > 0,
                                                         .outcome = inference->outcome});
  return coerced;
}

PreTerm *coerce(Inference *inference, PreTerm *term, PreType *type) {
  return coerce_as(inference, term, type, ROLE_PLAIN, term->span);
}
