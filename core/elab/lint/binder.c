/* binder.c: a binder that reuses a name, where a reader takes it for the variable that it hides.
 *
 * `cond`, `exists` and a postcondition look as if they spoke of that variable. Under the other binders reuse
 * is common, so it counts only if it cuts the hidden variable off from what is claimed. */
#include "elab/lint/linter.h"

static bool assumes(Linter *linter, const Term *assumed, const Term *fact) {
  const Term *parts[2];
  if (term_equal(linter->kernel, assumed, fact)) return true;
  return (term_is(assumed, BUILTIN_AND, parts) ||
          known_is_call(linter->theory, assumed, KNOWN_sep, 2, parts)) &&
         (assumes(linter, parts[0], fact) || assumes(linter, parts[1], fact));
}

static bool is_given(Linter *linter, const Guard *guards, const Term *fact) {
  const Term *parts[2];
  for (const Guard *guard = guards; guard; guard = guard->outer)
    if (guard->holds && assumes(linter, guard->term, fact)) return true;
  return (term_is(fact, BUILTIN_AND, parts) || known_is_call(linter->theory, fact, KNOWN_sep, 2, parts)) &&
         is_given(linter, guards, parts[0]) && is_given(linter, guards, parts[1]);
}

/* `exists x. P x -> forall y. P y`, whose conclusion lacks `x`, is meant as it is written. */
static void lint_premise_of_witness(Linter *linter, const PreTerm *predicate) {
  const PreTerm *body = predicate;
  while (body->kind == PRE_LAMBDA || (body->kind == PRE_CONNECTIVE && body->symbol == TOKEN_EXISTS))
    body = preterm_bare(body->parts[0]);
  if (body->kind != PRE_CONNECTIVE || body->symbol != TOKEN_ARROW) return;
  for (size_t i = 0; i < 2; i++)
    if (!body->parts[i]->result ||
        !term_has_variable(linter->kernel, body->parts[i]->result, predicate->variable->term))
      return;
  linter_warn(linter,
              (Slip){"implication-under-exists",
                     "under `exists`, this holds of any value that fails the left side of `->`; to ask for "
                     "both sides, write `/\\`",
                     0, FIX_CONJUNCTION},
              body->span);
}

void lint_witness(Linter *linter, const Guard *guards, const PreTerm *predicate) {
  Variable *variable = predicate->variable;
  lint_premise_of_witness(linter, predicate);
  const Variable *hidden = variable_hidden_by(variable);
  const Term *instance = hidden ? term_apply(linter->kernel, predicate->result, hidden->term) : NULL;
  if (instance && is_given(linter, guards, instance)) variable->binder = BINDS_OTHER;
}

static bool is_cut_off(const Variable *hider, const Variable *hidden, uint32_t claim_start) {
  if (!hidden->is_used) return true;
  if (hider->premise_depth > hidden->premise_depth) return false;
  if (hidden->binder == BINDS_OTHER && hidden->span.start < claim_start)
    return hider->span.start >= claim_start && hidden->claimed_until <= claim_start;
  return hidden->claimed_until == 0;
}

static bool have_one_type(const Variable *left, const Variable *right) {
  const Type *types[] = {pretype_resolve(left->type)->exported, pretype_resolve(right->type)->exported};
  return !types[0] || !types[1] || type_equal(types[0], types[1]);
}

static bool misleads(const Variable *hider, const Variable *hidden, uint32_t claim_start) {
  switch (hider->binder) {
  case BINDS_OTHER:
  case BINDS_RESULT: return false; /* A postcondition is warned of as it is read. */
  case BINDS_CONDITION:
  case BINDS_WITNESS: return true;
  case BINDS_PATTERN:
    if (!hider->is_used && !hidden->is_matched && have_one_type(hider, hidden)) return true;
    break;
  case BINDS_ANY:
  case BINDS_PARAMETER: break;
  }
  return hider->is_compared_with_itself || is_cut_off(hider, hidden, claim_start);
}

static const char *lower_case(Linter *linter, const char *name) {
  bool is_capital = name[0] >= 'A' && name[0] <= 'Z';
  return is_capital ? text_format(linter->arena, "%c%s", name[0] - 'A' + 'a', name + 1)
                    : text_format(linter->arena, "%s'", name);
}

static Slip slip_of(Linter *linter, const Variable *hider, const Variable *hidden) {
  Arena *arena = linter->arena;
  const char *name = hider->name;
  Slip slip = {"hidden-variable", NULL, 0, FIX_SHADOWING};
  if (hider->binder == BINDS_CONDITION && pretype_is_random(linter->inference, hidden->type)) {
    const char *value = lower_case(linter, name);
    slip.fix = FIX_CONDITION;
    slip.message =
        text_format(arena,
                    "`cond` binds a new name, so this `%s` hides the variable `%s` and says nothing "
                    "of it; to condition on it, write `cond %s ~ …. sure(%s = %s) ** …`",
                    name, name, value, name, value);
  } else if (hider->binder == BINDS_PATTERN) {
    slip.message = text_format(arena,
                               "a pattern binds a new name, so this `%s` matches anything and hides the "
                               "variable `%s`; use another name, and compare the two with `=`",
                               name, name);
  } else {
    slip.message = text_format(arena,
                               "this binds a new `%s`, which hides the variable `%s` and has nothing to do "
                               "with it; use another name, or drop the binder",
                               name, name);
  }
  return slip;
}

void lint_binders(Linter *linter, uint32_t claim_start) {
  Inference *inference = linter->inference;
  for (size_t i = 0; i < inference->hiders.count; i++) {
    Variable *hider = inference->hiders.items[i];
    const Variable *hidden = variable_hidden_by(hider);
    if (misleads(hider, hidden, claim_start))
      linter_warn(linter, slip_of(linter, hider, hidden), hider->span);
  }
}
