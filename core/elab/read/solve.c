/* solve.c: the choices of type inference, in their fixed order.
 *
 * The pending coercions form a graph on the open types. After each choice, all that follows is drawn:
 *   1. A capitalised variable that may be random is.
 *   2. In a random position, an `rv` whose context is still open is applied to the outcome.
 *   3. A tuple gives its type to its context, unless that is a result which has other shapes too.
 *   4. A source, an open type that nothing flows into, takes its type from its uses, or else a default.
 *   5. Every other type is the narrowest that holds what flows into it. */
#include "elab/lint/lint.h"

typedef bool Rule(Inference *inference, Coercion *coercion);

/* Applies a rule to every pending coercion, and says whether it changed anything. */
static bool sweep(Inference *inference, Rule *rule, bool backwards) {
  size_t count = inference->pending.count;
  bool changed = false;
  budget_spend(inference->arena->budget, (int64_t)count);
  for (size_t i = 0; i < count; i++)
    changed |= rule(inference, inference->pending.items[backwards ? count - 1 - i : i]);
  return changed;
}

/* Turning round each time carries news along a flat run in one sweep, whichever way it flows. */
static void saturate(Inference *inference, Rule *rule) {
  bool backwards = false;
  while (sweep(inference, rule, backwards) && !inference->failed) backwards = !backwards;
}

static bool settle(Inference *inference, Coercion *coercion) {
  if (coercion->is_settled) return false;
  const PreType *before = pretype_resolve(coercion->from);
  Demand demand = before->demand;
  coercion->is_settled = coercion_settle(inference, coercion);
  return coercion->is_settled || before->demand != demand || before != pretype_resolve(coercion->from);
}

static void draw_consequences(Inference *inference) {
  saturate(inference, settle);
  size_t kept = 0;
  for (size_t i = 0; i < inference->pending.count; i++)
    if (!inference->pending.items[i]->is_settled)
      inference->pending.items[kept++] = inference->pending.items[i];
  inference->pending.count = kept;
}

/* ---- Bounds ---- */

static Bounds *bounds_of(PreType *type) {
  return &pretype_resolve(type)->bounds;
}

static bool widen(uint16_t *sorts, unsigned more) {
  uint16_t before = *sorts;
  *sorts |= (uint16_t)more;
  return *sorts != before;
}

static bool reset_bounds(Inference *inference, Coercion *coercion) {
  *bounds_of(coercion->from) = (Bounds){.below = (uint16_t)pretype_sort(inference, coercion->from)};
  *bounds_of(coercion->to) = (Bounds){.above = (uint16_t)pretype_sort(inference, coercion->to)};
  return false;
}

static bool spread_bounds(Inference *inference, Coercion *coercion) {
  Bounds *from = bounds_of(coercion->from);
  Bounds *to = bounds_of(coercion->to);
  Sort from_sort = pretype_sort(inference, coercion->from);
  Sort to_sort = pretype_sort(inference, coercion->to);
  to->is_target = true;
  from->is_bias |= coercion->is_bias;
  bool changed = to_sort == SORT_OPEN && widen(&to->below, from_sort == SORT_OPEN ? from->below : from_sort);
  if (from_sort == SORT_OPEN) changed |= widen(&from->above, to_sort == SORT_OPEN ? to->above : to_sort);
  return changed;
}

/* In `x + n` or `p /\ b` as a `real` or a `prop`, the context says more than the neighbour. */
static unsigned peers_through(const Coercion *coercion) {
  const Bounds *to = bounds_of(coercion->to);
  if (!pretype_is_open(coercion->to) || to->above & (SORT_REAL | SORT_PROP)) return 0;
  return to->below | to->peers;
}

static bool spread_peers(Inference *inference, Coercion *coercion) {
  (void)inference;
  return pretype_is_open(coercion->from) && widen(&bounds_of(coercion->from)->peers, peers_through(coercion));
}

static bool note_first_number(Inference *inference, Coercion *coercion) {
  Bounds *from = bounds_of(coercion->from);
  unsigned above =
      pretype_is_open(coercion->to) ? bounds_of(coercion->to)->above : pretype_sort(inference, coercion->to);
  unsigned sorts = (above | peers_through(coercion)) & (SORT_INT | SORT_REAL);
  if (sorts && (!from->first_number || coercion->span.start < from->first_offset)) {
    from->first_number = sorts & SORT_REAL ? SORT_REAL : SORT_INT;
    from->first_offset = coercion->span.start;
  }
  return false;
}

static void compute_bounds(Inference *inference) {
  sweep(inference, reset_bounds, false);
  saturate(inference, spread_bounds);
  saturate(inference, spread_peers);
  sweep(inference, note_first_number, false);
}

/* ---- Which variables are random ---- */

static bool holds_random(Inference *inference, PreType *type) {
  type = pretype_resolve(type);
  if (pretype_is_random(inference, type)) return true;
  budget_descend(inference->arena->budget);
  bool found = false;
  for (uint32_t i = 0; type->former && i < type->former->arity && !found; i++)
    found = holds_random(inference, type->arguments[i]);
  budget_ascend(inference->arena->budget);
  return found;
}

/* Also through open types: in `let Y = X in sure(Y = 1)`, it is `X` that decides. */
static bool spread_randomness(Inference *inference, Coercion *coercion) {
  (void)inference;
  Bounds *from = bounds_of(coercion->from);
  if (from->may_be_random || !pretype_is_open(coercion->from)) return false;
  from->may_be_random = coercion->outcome || bounds_of(coercion->to)->may_be_random;
  return from->may_be_random;
}

/* A use outside random positions that has any say in the type, or one that wants a list of `rv`s. */
static bool note_fixed_use(Inference *inference, Coercion *coercion) {
  const Bounds *to = bounds_of(coercion->to);
  bool has_say =
      !pretype_is_open(coercion->to) || to->below || (!to->may_be_random && (to->above || to->peers));
  if (coercion->outcome ? holds_random(inference, coercion->to) : has_say)
    bounds_of(coercion->from)->must_be_fixed = true;
  return false;
}

static void make_capitalised_random(Inference *inference) {
  if (inference->capitalised.count == 0) return;
  compute_bounds(inference);
  saturate(inference, spread_randomness);
  sweep(inference, note_fixed_use, false);
  for (size_t i = 0; i < inference->capitalised.count; i++) {
    const Variable *variable = inference->capitalised.items[i];
    PreType *type = pretype_resolve(variable->type);
    if (!pretype_is_open(type) || !type->bounds.may_be_random || type->bounds.must_be_fixed) continue;
    if (type->bounds.is_target || type->demand != DEMAND_NONE) continue;
    pretype_unify(inference, type,
                  pretype_random(inference, pretype_open(inference, DEMAND_NONE), variable->span));
  }
}

/* ---- Choosing types ---- */

static PreType *type_of_sort(Inference *inference, unsigned sort, Span span) {
  switch (sort) {
  case SORT_LITERAL:
  case SORT_INT: return pretype_basic(inference, TYPE_INT);
  case SORT_REAL: return pretype_basic(inference, TYPE_REAL);
  case SORT_BOOL: return pretype_basic(inference, TYPE_BOOL);
  case SORT_UNIT: return pretype_known(inference, KNOWN_TYPE_unit, span);
  case SORT_LOC: return pretype_known(inference, KNOWN_TYPE_loc, span);
  case SORT_PROP: return pretype_known(inference, KNOWN_TYPE_prop, span);
  case SORT_VAL: return pretype_known(inference, KNOWN_TYPE_val, span);
  default: return NULL;
  }
}

/* The narrowest type that all of `sorts` coerce to, where `val` counts only if it is asked for. */
static PreType *join(Inference *inference, unsigned sorts, const Bounds *bounds, Span span) {
  if (sorts && !(sorts & ~(unsigned)SORTS_NUMERIC))
    return pretype_basic(inference, sorts & SORT_REAL ? TYPE_REAL : TYPE_INT);
  bool is_mixed = sorts & (sorts - 1);
  return type_of_sort(inference, is_mixed && bounds->above & SORT_VAL ? SORT_VAL : sorts, span);
}

/* Fills `open`, an end of the coercion, unless there is no `choice`. */
static bool choose(Inference *inference, const Coercion *coercion, PreType *open, PreType *choice) {
  if (!choice) return false;
  if (!pretype_unify(inference, open, choice)) coercion_report(inference, coercion);
  return true;
}

static bool starts_at_source(const Coercion *coercion) {
  return pretype_is_open(coercion->from) && !bounds_of(coercion->from)->is_target;
}

/* A result that is compared with a tuple here and with `()` there, before the tuple can decide its type. */
static bool choose_value_for_shapes(Inference *inference, Coercion *coercion) {
  const Bounds *from = bounds_of(coercion->from);
  if (!starts_at_source(coercion) || !(from->above & SORT_VAL) || !(from->peers & SORT_PAIR) ||
      !(from->peers & (SORTS_NUMERIC | SORT_BOOL | SORT_UNIT | SORT_LOC)))
    return false;
  return choose(inference, coercion, coercion->from, type_of_sort(inference, SORT_VAL, coercion->span));
}

static bool choose_for_tuple(Inference *inference, Coercion *coercion) {
  if (pretype_sort(inference, coercion->from) != SORT_PAIR || !pretype_is_open(coercion->to)) return false;
  const Bounds *to = bounds_of(coercion->to);
  PreType *value = join(inference, to->below, to, coercion->span);
  return choose(inference, coercion, coercion->to, value ? value : coercion->from);
}

static bool choose_by_uses(Inference *inference, Coercion *coercion) {
  if (!starts_at_source(coercion)) return false;
  const Bounds *from = bounds_of(coercion->from);
  PreType *choice = NULL;
  if (from->first_number && !(from->peers & ~(unsigned)SORTS_NUMERIC))
    choice = type_of_sort(inference, from->first_number, coercion->span);
  else if (from->peers & ~(unsigned)SORT_LITERAL)
    choice = join(inference, from->peers, from, coercion->span);
  else if (from->above & SORT_PROP)
    choice = type_of_sort(inference, from->above & SORT_VAL ? SORT_BOOL : SORT_PROP, coercion->span);
  return choose(inference, coercion, coercion->from, choice);
}

static bool choose_plain_default(Inference *inference, Coercion *coercion) {
  if (!starts_at_source(coercion)) return false;
  PreType *from = pretype_resolve(coercion->from);
  if (from->demand == DEMAND_NONE && from->bounds.peers != SORT_LITERAL) return false;
  BasicType number = from->bounds.is_bias ? TYPE_REAL : TYPE_INT;
  PreType *choice = pretype_basic(inference, from->demand == DEMAND_TRUTH ? TYPE_BOOL : number);
  choice->is_default = choice->former->basic == TYPE_INT;
  return choose(inference, coercion, from, choice);
}

static bool choose_value_default(Inference *inference, Coercion *coercion) {
  if (!starts_at_source(coercion) || !(bounds_of(coercion->from)->above & SORT_VAL)) return false;
  return choose(inference, coercion, coercion->from, type_of_sort(inference, SORT_VAL, coercion->span));
}

static bool choose_context(Inference *inference, Coercion *coercion) {
  return starts_at_source(coercion) && choose(inference, coercion, coercion->from, coercion->to);
}

static bool choose_narrowest(Inference *inference, Coercion *coercion) {
  if (!pretype_is_open(coercion->to)) return false;
  const Bounds *to = bounds_of(coercion->to);
  return choose(inference, coercion, coercion->to, join(inference, to->below, to, coercion->span));
}

/* What is left is a cycle that nothing flows into, or a clash that the next sweep reports. */
static void choose_first_identity(Inference *inference) {
  Coercion *chosen = inference->pending.items[0];
  for (size_t i = inference->pending.count; i-- > 0;)
    if (!pretype_is_open(inference->pending.items[i]->from)) chosen = inference->pending.items[i];
  choose(inference, chosen, chosen->from, chosen->to);
}

static void make_one_kind_of_choice(Inference *inference) {
  static Rule *const RULES[] = {choose_value_for_shapes, choose_for_tuple,     choose_by_uses,
                                choose_plain_default,    choose_value_default, choose_context,
                                choose_narrowest};
  compute_bounds(inference);
  for (size_t i = 0; i < ARRAY_LENGTH(RULES); i++)
    if (sweep(inference, RULES[i], false)) return;
  choose_first_identity(inference);
}

/* ---- Slips that only the final types show ---- */

static void warn_of_slips(Inference *inference) {
  for (size_t i = 0; i < inference->suspects.count; i++) {
    Suspect suspect = inference->suspects.items[i];
    if (pretype_is_random(inference, suspect.type) == suspect.if_random)
      inference_warn(inference, suspect.fix, suspect.span, "%s", suspect.message);
  }
}

bool inference_solve(Inference *inference) {
  draw_consequences(inference);
  make_capitalised_random(inference);
  draw_consequences(inference);
  inference->applies_outcomes = true;
  draw_consequences(inference);
  while (inference->pending.count > 0 && !inference->failed) {
    make_one_kind_of_choice(inference);
    draw_consequences(inference);
  }
  warn_of_slips(inference);
  lint_patterns(inference);
  return !inference->failed;
}
