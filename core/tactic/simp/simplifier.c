#include "tactic/simp/simplifier.h"

#include "elab/known/hint.h"
#include "tactic/goal/trace.h"

/* A rewrite whose result is being simplified. */
struct Rewriting {
  const Source *source;
  uint32_t weight; /* Of the whole chain. */
  const Rewriting *outer;
};

typedef enum Position {
  POSITION_ANY,
  POSITION_OPERAND,    /* In a sum or a product, which is tidied as a whole. */
  POSITION_HYPOTHESIS, /* At the top of one. */
} Position;

/* One step at the top of a term. */
typedef struct Move {
  const Theorem *equation;
  const Source *source; /* NULL unless a rule made it. */
} Move;

static const char UNCHANGED = 0;

static const Theorem *simplify_at(Simplifier *simplifier, const Assumptions *known, const Term *term,
                                  Position position);

const Theorem *simplify_within(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  return simplify_at(simplifier, known, term, POSITION_ANY);
}

/* ---- Loops ---- */

static bool is_banned(const Simplifier *simplifier, const Source *source) {
  return simplifier->banned.count && map_get(&simplifier->banned, simplifier, source->statement->hash);
}

void ban_rule(Simplifier *simplifier, const Source *source) {
  map_add(simplifier->kernel->arena, &simplifier->banned, simplifier, source->statement->hash);
  if (source->origin != ORIGIN_HYPOTHESIS && !simplifier->culprit) simplifier->culprit = source;
}

static bool is_likelier_culprit(const Source *source, const Source *other) {
  return source->origin != other->origin ? source->origin < other->origin : source->age < other->age;
}

static const Source *likeliest_culprit(const Rewriting *rewriting) {
  const Source *culprit = rewriting->source;
  for (int i = 0; rewriting && i < SUSPECT_COUNT; i++, rewriting = rewriting->outer)
    if (is_likelier_culprit(rewriting->source, culprit)) culprit = rewriting->source;
  return culprit;
}

static void watch_chain(Simplifier *simplifier) {
  const Rewriting *chain = simplifier->rewriting;
  if (chain->weight > SUSPECT_CHAIN) simplifier->suspect = likeliest_culprit(chain);
  if (chain->weight <= REWRITE_CHAIN_LIMIT) return;
  ban_rule(simplifier, simplifier->suspect);
  simplifier->is_abandoned = true;
}

const char *simplifier_loop_message(Simplifier *simplifier, bool ran_out) {
  const Source *culprit = simplifier->culprit || !ran_out ? simplifier->culprit : simplifier->suspect;
  if (!culprit) return NULL;
  Prover *prover = simplifier->prover;
  const char *statement = prover_mention(prover, culprit->statement);
  if (!culprit->name) return text_format(prover->arena, "rewriting with %s does not end", statement);
  return text_format(prover->arena, "rewriting with `%s` does not end; it says %s", culprit->name, statement);
}

/* ---- Rules ---- */

static const Theorem *prove_condition(Simplifier *simplifier, const Assumptions *known,
                                      const Rewrite *rewrite, const Term *term, const Term *condition) {
  simplifier->condition_depth++;
  const Theorem *equation = simplify_within(simplifier, known, condition);
  simplifier->condition_depth--;
  const Term *rest = converted(condition, equation);
  if (simplifier->condition_depth == 0 && rewrite->source.origin != ORIGIN_HINT && !is_constructed(rest)) {
    simplifier->unmatched = term;
    simplifier->lacked = rest;
  }
  return derive_if_true(simplifier->kernel, condition, equation);
}

/* Gives values to the unknowns of a premise, from the first assumption that fits it. */
static void guess_from_assumptions(Match *match, const Assumptions *known, const Term *premise) {
  premise = match_fill(match, premise);
  for (const Assumed *assumed = known->all; assumed && premise && premise->has_unknown;
       assumed = assumed->next)
    if (could_match(premise, theorem_conclusion(assumed->theorem)) &&
        match_term(match, premise, theorem_conclusion(assumed->theorem)))
      return;
}

static const Theorem *as_equation(Kernel *kernel, RewriteKind kind, const Theorem *theorem) {
  if (kind == REWRITE_EQUATION || !theorem) return theorem;
  return kind == REWRITE_TO_TRUE ? derive_equals_true(kernel, theorem) : derive_equals_false(kernel, theorem);
}

static const Theorem *apply_rewrite(Simplifier *simplifier, const Assumptions *known, const Rewrite *rewrite,
                                    const Term *term) {
  Kernel *kernel = simplifier->kernel;
  Match match = {.kernel = kernel};
  budget_spend(kernel->arena->budget, 1);
  if (rewrite->premises.count && simplifier->condition_depth >= CONDITION_DEPTH_LIMIT) return NULL;
  if (!could_match(rewrite->left, term) || !match_term(&match, rewrite->left, term)) return NULL;
  if (is_banned(simplifier, &rewrite->source)) return NULL;
  if (rewrite->loops) {
    ban_rule(simplifier, &rewrite->source);
    return NULL;
  }
  Terms conditions = {0};
  for (size_t i = 0; i < rewrite->premises.count; i++)
    term_conjuncts(kernel->arena, rewrite->premises.items[i], &conditions);
  for (size_t i = 0; i < conditions.count; i++) guess_from_assumptions(&match, known, conditions.items[i]);
  const Theorem *theorem = match_fill_theorem(&match, rewrite->theorem);
  if (!theorem || (theorem_conclusion(theorem)->has_unknown && !term->has_unknown)) return NULL;
  for (size_t i = 0; theorem && i < rewrite->premises.count; i++)
    theorem =
        theorem_mp(kernel, theorem, prove_condition(simplifier, known, rewrite, term, left_side(theorem)));
  theorem = as_equation(kernel, rewrite->kind, theorem);
  if (!theorem || !term_equal(kernel, left_side(theorem), term) ||
      term_equal(kernel, right_side(theorem), term))
    return NULL;
  return rewrite->is_permutative && term_order(right_side(theorem), term) >= 0 ? NULL : theorem;
}

static Move first_rewrite(Simplifier *simplifier, const Assumptions *known, const Rewrite *rewrite,
                          const Term *term) {
  for (; rewrite; rewrite = rewrite->next) {
    const Theorem *equation = apply_rewrite(simplifier, known, rewrite, term);
    if (equation) return (Move){equation, &rewrite->source};
  }
  return (Move){0};
}

/* By a fact, by another assumption or a lemma, or by a hint. */
static Move by_rules(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  const Rewrite *fact = assumed_fact(simplifier, known, term);
  if (fact && !is_banned(simplifier, &fact->source))
    return (Move){as_equation(simplifier->kernel, fact->kind, fact->theorem), &fact->source};
  Move move = first_rewrite(simplifier, known, known->rules, term);
  const Constant *head = head_constant(term);
  const Hints *hints = head && !move.equation ? hints_about(simplifier->prover, head) : NULL;
  for (size_t i = 0; hints && i < hints->count && !move.equation; i++) {
    Hint *hint = &hints->items[i];
    if (!hint->subject || could_match(hint->subject, term))
      move = first_rewrite(simplifier, known, hint_rewrites(simplifier->prover, hint), term);
  }
  return move;
}

/* What is known of `b = a` serves for `a = b`, unless it only gives another equation to turn. */
static Move by_symmetry(Simplifier *simplifier, const Assumptions *known, const Term *equation) {
  Kernel *kernel = simplifier->kernel;
  const Term *turned =
      term_apply_all(kernel, term_head(equation), TERMS(right_operand(equation), left_operand(equation)));
  Move move = by_rules(simplifier, known, turned);
  if (!move.equation || (builtin_of(right_side(move.equation)) == BUILTIN_EQUAL &&
                         right_side(move.equation)->size >= turned->size))
    return (Move){0};
  const Theorem *forward =
      theorem_discharge(kernel, equation, theorem_symm(kernel, theorem_assume(kernel, equation)));
  const Theorem *backward =
      theorem_discharge(kernel, turned, theorem_symm(kernel, theorem_assume(kernel, turned)));
  move.equation = theorem_trans(kernel, derive_iff(kernel, forward, backward), move.equation);
  return move;
}

/* ---- What is built in ---- */

static bool computes(Kernel *kernel, const Term *term, Builtin builtin) {
  if (builtin == BUILTIN_NONE || term->kind != TERM_APPLY) return false;
  const Term *last = right_operand(term);
  const Term *first = term->function->kind == TERM_APPLY ? left_operand(term) : last;
  if (builtin == BUILTIN_EQUAL)
    return (is_constructed(first) && is_constructed(last)) || term_equal(kernel, first, last);
  if (builtin == BUILTIN_NOT) return is_constructed(last);
  return builtin >= BUILTIN_ADD && first->kind == TERM_NUMERAL && last->kind == TERM_NUMERAL;
}

static const Theorem *decide_comparison(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  Kernel *kernel = simplifier->kernel;
  if (!expands_modestly(right_operand(term)) || !expands_modestly(left_operand(term))) return NULL;
  Theorems facts = assumed_comparisons(simplifier, known, term);
  Effort effort = term->size <= SMALL_COMPARISON ? EFFORT_QUICK : EFFORT_GLANCE;
  const Theorem *proof = arithmetic_prove(simplifier->arithmetic, facts, term, effort);
  if (proof) return derive_equals_true(kernel, proof);
  return derive_equals_false(kernel,
                             arithmetic_prove(simplifier->arithmetic, facts, negation(kernel, term), effort));
}

static const Theorem *by_arithmetic(Simplifier *simplifier, const Assumptions *known, const Term *term,
                                    Position position) {
  Builtin builtin = builtin_of(term);
  if (builtin == BUILTIN_DIV || builtin == BUILTIN_MOD || builtin == BUILTIN_FLOOR)
    return normal_division(simplifier, term);
  if (builtin == BUILTIN_POWER) return normal_power(simplifier, term);
  if (!is_comparison(term)) return NULL;
  const Theorem *verdict =
      position == POSITION_HYPOTHESIS ? NULL : decide_comparison(simplifier, known, term);
  return verdict ? verdict : normal_comparison(simplifier, term);
}

static Move find_move(Simplifier *simplifier, const Assumptions *known, const Term *term, Position position) {
  Builtin builtin = builtin_of(term);
  Prover *prover = simplifier->prover;
  bool is_class = term->kind == TERM_APPLY && type_is(term->type, TYPE_BOOL) &&
                  hint_is_keyed(prover->theory, term->function);
  const Theorem *instance = is_class ? prover->solvers->instance(prover, NULL, term) : NULL;
  if (instance) return (Move){derive_equals_true(simplifier->kernel, instance), NULL};
  if (computes(simplifier->kernel, term, builtin))
    return (Move){convert_reduce(simplifier->kernel, term), NULL};
  Move move = by_rules(simplifier, known, term);
  if (!move.equation && builtin == BUILTIN_EQUAL) move = by_symmetry(simplifier, known, term);
  if (move.equation) return move;
  return (Move){builtin ? by_arithmetic(simplifier, known, term, position)
                        : unfold_call(simplifier, known, term).equation,
                NULL};
}

/* ---- The parts of a term ---- */

/* The number of arguments that the head's own type shows. Any more are for a result that is a function. */
static size_t declared_arity(const Term *head) {
  size_t count = 0;
  for (const Type *type = head->kind == TERM_CONSTANT ? head->constant->type : head->type; type_domain(type);
       type = type_range(type))
    count++;
  return count;
}

static const Theorem *simplify_arguments(Simplifier *simplifier, const Assumptions *known, const Term *term,
                                         Position position) {
  if (term->kind != TERM_APPLY || hint_is_keyed(simplifier->prover->theory, term->function)) return NULL;
  const Theorem *function = simplify_arguments(simplifier, known, term->function, position);
  return convert_application(simplifier->kernel, term, function,
                             simplify_at(simplifier, known, term->argument, position));
}

/* Simplifies the arguments that are the same on the two sides of a congruence. */
static const Theorem *simplify_fixed(Simplifier *simplifier, const Assumptions *known, const Term *term,
                                     const Term *left, const Term *right) {
  if (term->kind != TERM_APPLY) return NULL;
  const Theorem *function =
      simplify_fixed(simplifier, known, term->function, left->function, right->function);
  bool is_fixed = term_equal(simplifier->kernel, left->argument, right->argument);
  return convert_application(simplifier->kernel, term, function,
                             is_fixed ? simplify_within(simplifier, known, term->argument) : NULL);
}

static const Theorem *simplify_part(void *simplifier, const Assumptions *known, const Term *term) {
  return simplify_within(simplifier, known, term);
}

static const Theorem *simplify_call(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  const Rule *rule = congruence_for(simplifier, term);
  if (!rule)
    return simplify_arguments(simplifier, known, term, is_operation(term) ? POSITION_OPERAND : POSITION_ANY);
  const Theorem *fixed = simplify_fixed(simplifier, known, term, left_operand(rule->conclusion),
                                        right_operand(rule->conclusion));
  Congruence walk = {.simplifier = simplifier, .convert = simplify_part, .context = simplifier};
  return convert_then(simplifier->kernel, fixed,
                      convert_by_congruence(walk, rule, known, converted(term, fixed)));
}

static const Theorem *simplify_subject(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  const Theorem *subject = simplify_within(simplifier, known, first_argument(term));
  return convert_first_argument(simplifier->kernel, term, subject);
}

/* `is_new` is set if the term has become one of another form, whose parts are yet to be simplified. */
static const Theorem *simplify_cases(Simplifier *simplifier, const Assumptions *known, const Term *term,
                                     bool *is_new) {
  const Theorem *subject = simplify_subject(simplifier, known, term);
  term = converted(term, subject);
  *is_new = constructor_of(analysed_subject(term)) != NULL;
  return convert_then(simplifier->kernel, subject,
                      *is_new ? select_branch(simplifier, term) : simplify_call(simplifier, known, term));
}

static const Theorem *simplify_parts(Simplifier *simplifier, const Assumptions *known, const Term *term,
                                     bool *is_new) {
  const Constant *head = head_constant(term);
  if (term->kind != TERM_APPLY || (head && head == simplifier->opaque)) return NULL;
  if (head && term_argument_count(term) > declared_arity(term_head(term))) {
    const Theorem *function = simplify_within(simplifier, known, term->function);
    *is_new = function != NULL;
    return convert_application(simplifier->kernel, term, function,
                               simplify_within(simplifier, known, term->argument));
  }
  if (analysed_subject(term)) return simplify_cases(simplifier, known, term, is_new);
  /* The body of a `let` waits for its value. */
  if (known_is_call(simplifier->prover->theory, term, KNOWN_let_in, 2, NULL))
    return simplify_subject(simplifier, known, term);
  if (builtin_of(term) == BUILTIN_DIVIDE)
    return convert_application(simplifier->kernel, term,
                               simplify_arguments(simplifier, known, term->function, POSITION_OPERAND),
                               simplify_within(simplifier, known, term->argument));
  return simplify_call(simplifier, known, term);
}

/* Whether the term is a function that is best looked at with an argument. */
static bool wants_argument(const Assumptions *known, const Term *term) {
  if (!type_domain(term->type)) return false;
  if (term->kind == TERM_VARIABLE) return known->rules != NULL;
  return term->kind == TERM_LAMBDA || term_argument_count(term) < declared_arity(term_head(term));
}

static const Theorem *simplify_function(Simplifier *simplifier, const Assumptions *known,
                                        const Term *function) {
  Kernel *kernel = simplifier->kernel;
  const Term *variable = term_fresh_argument(kernel, function, "x");
  return theorem_abstract(kernel, variable,
                          simplify_within(simplifier, known, term_apply(kernel, function, variable)));
}

/* ---- The whole of a term ---- */

static const Theorem *continue_after(Simplifier *simplifier, const Assumptions *known, Move move,
                                     Position position) {
  const Term *result = right_side(move.equation);
  const Rewriting *outer = simplifier->rewriting;
  Rewriting rewriting = {move.source, (outer ? outer->weight : 0) + (result->newest ? OPEN_WEIGHT : 1),
                         outer};
  if (move.source) {
    simplifier->rewriting = &rewriting;
    watch_chain(simplifier);
    if (simplifier->condition_depth == 0) trace_lemma(simplifier->prover, move.source->name);
  }
  const Theorem *rest = simplify_at(simplifier, known, result, position);
  simplifier->rewriting = outer;
  return convert_then(simplifier->kernel, move.equation, rest);
}

static const Theorem *simplify_anew(Simplifier *simplifier, const Assumptions *known, const Term *term,
                                    Position position) {
  Kernel *kernel = simplifier->kernel;
  if (wants_argument(known, term)) return simplify_function(simplifier, known, term);
  bool is_new = false;
  const Theorem *parts = simplify_parts(simplifier, known, term, &is_new);
  if (is_new && parts) return continue_after(simplifier, known, (Move){parts, NULL}, position);
  if (simplifier->is_abandoned) return NULL;
  term = converted(term, parts);
  Move move = find_move(simplifier, known, term, position);
  if (move.equation) return convert_then(kernel, parts, continue_after(simplifier, known, move, position));
  return position != POSITION_OPERAND && is_operation(term)
             ? convert_then(kernel, parts, normal_number(simplifier, term))
             : parts;
}

/* A result found deep among conditions may be incomplete, so it is kept apart. Assumptions are large enough
 * for their addresses to leave room for that. */
static uintptr_t place_tag(const Assumptions *known, Position position, uint32_t condition_depth) {
  return (uintptr_t)known + (uintptr_t)position * (CONDITION_DEPTH_LIMIT + 1) + condition_depth;
}

static const void *cached_result(const Simplifier *simplifier, const Assumptions *known, const Term *term,
                                 Position position) {
  const void *result = NULL;
  for (uint32_t depth = 0; !result && depth <= simplifier->condition_depth; depth++)
    result = map_get(&simplifier->results, term, place_tag(known, position, depth));
  return result || position != POSITION_OPERAND ? result
                                                : cached_result(simplifier, known, term, POSITION_ANY);
}

static const Theorem *simplify_at(Simplifier *simplifier, const Assumptions *known, const Term *term,
                                  Position position) {
  if (!term || simplifier->is_abandoned || (term->kind != TERM_APPLY && is_constructed(term))) return NULL;
  if (term->kind == TERM_VARIABLE && !known->facts && !known->rules) return NULL;
  const void *remembered = cached_result(simplifier, known, term, position);
  if (remembered) return remembered == &UNCHANGED ? NULL : remembered;
  Arena *arena = simplifier->kernel->arena;
  budget_descend(arena->budget);
  const Theorem *result = simplify_anew(simplifier, known, term, position);
  budget_ascend(arena->budget);
  if (simplifier->is_abandoned) return NULL;
  if (result && term_equal(simplifier->kernel, term, right_side(result))) result = NULL;
  uintptr_t tag = place_tag(known, position, simplifier->condition_depth);
  if (result) map_put(arena, &simplifier->results, term, tag, result);
  map_put(arena, &simplifier->results, converted(term, result), tag, &UNCHANGED);
  return result;
}

static const Theorem *run(Simplifier *simplifier, const Assumptions *known, const Term *term,
                          Position position) {
  for (int i = 0; i < BANNED_RULE_LIMIT; i++) {
    simplifier_reset(simplifier);
    const Theorem *result = simplify_at(simplifier, known, term, position);
    if (!simplifier->is_abandoned) return result;
  }
  return NULL;
}

void simplifier_reset(Simplifier *simplifier) {
  simplifier->rewriting = NULL;
  simplifier->condition_depth = 0;
  simplifier->is_abandoned = false;
}

const Theorem *simplify_term(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  return run(simplifier, known, term, POSITION_ANY);
}

const Theorem *simplify_hypothesis(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  return run(simplifier, known, term, is_comparison(term) ? POSITION_HYPOTHESIS : POSITION_ANY);
}
