/* specification.c: using a triple on a part of the program. The heap and the coins go through here too. */
#include "tactic/wp/run.h"

#include "tactic/first_order/quick.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/forward.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/sure.h"
#include "tactic/wp/fit.h"

static const char RESULT_NAME[] = "Result";

static bool is_named_by_user(const NameSupply *names, const Term *variable) {
  for (size_t i = 0; names && i < names->used; i++)
    if (names->names.items[i] && text_equal(names->names.items[i], variable->name)) return true;
  return false;
}

/* Eliminates one variable from `first_id` on that a hypothesis says is surely something else. */
static Goal *eliminate_new(Prover *prover, Goal *goal, uint32_t first_id, const NameSupply *names,
                           Map *done) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++) {
    if (hypotheses.items[i]->newest < first_id) continue;
    const Term *variable = sure_solved_variable(prover, goal, hypotheses.items[i]);
    if (variable && variable->id >= first_id &&
        map_add(prover->arena, done, goal_find_variable(goal, variable), 0))
      return sure_eliminate(prover, goal, i, !is_named_by_user(names, variable));
  }
  return NULL;
}

/* In `sure(V = X)` it is the result V that goes, although X is newer: X has the better name. */
static Goal *eliminate_result(Prover *prover, Goal *goal, const Term *result) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  const Term *sides[2];
  for (size_t i = 0; i < hypotheses.count; i++)
    if (hypotheses.items[i]->newest >= result->id && is_sure_equation(prover, hypotheses.items[i], sides) &&
        term_equal(prover->kernel, sides[0], result))
      return sure_eliminate_variable(prover, goal, i, result, true);
  return NULL;
}

Goal *receive_result(Prover *prover, Goal *goal, NameSupply *names) {
  goal = goal_fix(prover, introduce_conclusion(prover, goal), RESULT_NAME);
  const Term *result = goal ? goal_newest(goal)->term : NULL;
  goal = digest_first(prover, mode_intro_wand(prover, goal), names);
  if (!goal || !result) return NULL;
  Map done = {0};
  Goal *next = eliminate_result(prover, goal, result);
  if (!next) next = goal_forget(prover, goal, goal_find_variable(goal, result));
  if (next) goal = next;
  while ((next = eliminate_new(prover, goal, result->id, names, &done))) goal = next;
  return goal;
}

Goal *forget_unused_results(Prover *prover, Goal *goal) {
  Facts facts = goal ? goal->facts : (Facts){0};
  for (size_t i = 0; i < facts.count; i++) {
    const Fact *fact = facts.items[i];
    bool is_result = !fact->theorem && text_starts_with(fact->name, RESULT_NAME);
    Goal *next = is_result ? goal_forget(prover, goal, fact) : NULL;
    if (next) goal = next;
  }
  return goal;
}

/* A hypothesis that comes back about the same subject keeps its name and its place. */
static Goal *restore_labels(Prover *prover, const Goal *before, Goal *goal) {
  if (!(goal = goal_again(prover, goal))) return NULL;
  Terms old = mode_hypotheses(prover, before);
  Terms new = mode_hypotheses(prover, goal);
  Label *labels = goal->labels.items =
      arena_copy(prover->arena, goal->labels.items, goal->labels.count * sizeof(Label));
  for (size_t i = 0; i < new.count; i++)
    for (size_t j = 0; !labels[i].name && new.items[i]->kind == TERM_APPLY &&j < old.count; j++) {
      Label label = before->labels.items[j];
      if (!label.name || old.items[j]->kind != TERM_APPLY ||
          !term_equal(prover->kernel, old.items[j]->function, new.items[i]->function) ||
          goal_uses_name(goal, label.name))
        continue;
      if (rank_index(goal, label.rank) != NO_HYPOTHESIS) label.rank = labels[i].rank;
      labels[i] = label;
    }
  return goal;
}

/* The program's own name for the result at this level, with a capital: `X` for `let x = …`. */
static const char *suggested_name(const Execution *run, const Focus *focus, size_t level) {
  Prover *prover = run->prover;
  const Term *parts[3] = {run->binder};
  const Term *name = NULL;
  bool is_bound = level == 0 || is_call(prover, focus->levels.items[level - 1].expression, KNOWN_ELet, parts);
  if (!is_bound || !is_call(prover, parts[0], KNOWN_Named, &name) || name->kind != TERM_NAME) return NULL;
  if (name->name[0] < 'a' || name->name[0] > 'z') return NULL;
  return text_format(prover->arena, "%c%s", name->name[0] - 'a' + 'A', name->name + 1);
}

/* A variable that nothing decides is most likely meant to stay as it is, as in an induction hypothesis. */
static void match_by_name(Prover *prover, const Goal *goal, const Term *pattern, Match *match) {
  for (const Term *unknown = NULL; (unknown = first_unknown(prover->kernel, match_fill(match, pattern)));) {
    const Fact *fact = goal_find(goal, unknown->name);
    if (!fact || fact->theorem || !match_term(match, unknown, fact->term)) return;
    Mentions *mentions = prover->elaborator->mentions;
    if (mentions)
      VECTOR_PUSH(prover->arena, mentions, (Mention){.term = fact->term, .binder_kind = BINDER_NAMESAKE});
  }
}

static bool meets_premises(Prover *prover, const Goal *goal, const Rule *rule, const Match *match) {
  for (size_t i = 0; i < rule->premises.count; i++) {
    const Term *premise = match_fill(match, rule->premises.items[i]);
    if (premise->has_unknown || !prove_quickly(prover, goal, NULL, premise)) return false;
  }
  return true;
}

/* Where a plain `wp` leaves a call, proofs go on by citing a hypothesis with its arguments. So it guesses
 * none, unless it has been asked for the specification, or for a name for the result. */
static bool may_guess_arguments(const Execution *run, const Specification *specification) {
  return !run->opens_one || is_requested(specification) || run->names.used < run->names.names.count;
}

/* Those that the call and the precondition have left: by the hypotheses and by name, or else by solving. */
static void decide_unknowns(Prover *prover, const Goal *goal, const Rule *rule, Match *match,
                            bool may_guess) {
  if (!match_fill(match, theorem_conclusion(rule->theorem))->has_unknown) return;
  Match solved = *match;
  solved.values.terms.capacity = solved.values.terms.count; /* So the two grow apart. */
  solved.values.types.capacity = solved.values.types.count;
  match_premises(prover, goal, rule, match);
  match_by_name(prover, goal, theorem_conclusion(rule->theorem), match);
  if (may_guess && solve_premises(prover, rule, &solved) && !meets_premises(prover, goal, rule, match) &&
      meets_premises(prover, goal, rule, &solved))
    *match = solved;
}

/* For a call that is not written as `program` is: what prove_same_call gives, or NULL. */
static const Theorem *fit_by_values(Execution *run, const Goal *goal, const Focus *focus,
                                    const Specification *specification, const Term *call, Match *match) {
  Prover *prover = run->prover;
  const Term *program = specified_program(prover, specification->rule);
  const Term *pattern = at_focus(focus, program);
  if (!match_operands(prover, match, focus->outcome, pattern, call) ||
      !(has_pending_operand(prover, pattern) || may_guess_arguments(run, specification)))
    return NULL;
  match_by_name(prover, goal, program, match);
  program = match_fill(match, program);
  return program->has_unknown
             ? NULL
             : prove_same_call(prover, goal, run->lemmas, program, over_outcomes(focus, call));
}

/* The triple with all its unknowns decided, and a plan for its precondition in `*goal`, which hints and
 * premises move on. NULL with the blocker set. */
static const Theorem *instantiate(Execution *run, Goal **goal, const Specification *specification,
                                  Match *match, const FramePlan **plan) {
  Prover *prover = run->prover;
  const Rule *rule = specification->rule;
  FrameOptions options = {.lemmas = run->lemmas, .leaves_obligations = true};
  const Term *precondition = left_operand(rule->conclusion);
  Match by_call = *match;
  *plan = frame_plan(prover, *goal, precondition, match, options);
  Goal *supplied = hints_supply(*goal, *plan);
  if (supplied) {
    *match = by_call;
    *plan = frame_plan(prover, *goal = supplied, precondition, match, options);
  }
  const Term *missing = frame_missing_but_marginals(*plan);
  if (!missing) decide_unknowns(prover, *goal, rule, match, may_guess_arguments(run, specification));
  const Theorem *triple = missing ? NULL : rule_conclude(prover, goal, rule, match, specification->name);
  if (triple && *goal) return triple;
  run->blocker.subject = missing ? missing : match_fill(match, precondition);
  run->blocker.specification = specification;
  return NULL;
}

/* Gives up the precondition. The goal that remains is about any result that meets the postcondition. */
static Goal *give_precondition(Prover *prover, Goal *goal, const Focus *focus, Level level,
                               const Theorem *triple, const FramePlan *plan) {
  const Term *wp = right_side(triple);
  const Theorem *lemma = LEMMA_AT(prover, wp_use_triple, level_context(level), left_side(triple),
                                  wp_program(wp), wp_postcondition(wp), focus->postcondition);
  lemma = derive_mp(prover->kernel, lemma, THEOREMS(level.context, triple));
  goal = frame_take(mode_strengthen(prover, goal, lemma), plan);
  while (is_call(prover, mode_conclusion(goal), KNOWN_sep, NULL)) {
    Goals leaves = derive_distributions(prover, goal) ? goal_leaves(prover, goal) : (Goals){0};
    goal = leaves.count ? leaves.items[leaves.count - 1] : NULL;
  }
  return goal;
}

static Goal *use_at_level(Execution *run, Goal *goal, const Focus *focus, const Specification *specification,
                          size_t index) {
  Prover *prover = run->prover;
  Kernel *kernel = prover->kernel;
  Level level = focus->levels.items[index];
  const Term *call = over_outcomes(focus, level.expression);
  Match match = {.kernel = kernel};
  const Theorem *same_call = NULL;
  if (!match_term(&match, specified_program(prover, specification->rule), call) &&
      !(same_call = fit_by_values(run, goal, focus, specification, level.expression, &match)))
    return NULL;
  run->blocker.call = call;
  const Goal *before = goal;
  const FramePlan *plan = NULL;
  const Theorem *triple = instantiate(run, &goal, specification, &match, &plan);
  if (triple && same_call)
    triple = entails_then(prover, triple,
                          theorem_specialise(kernel, same_call, wp_postcondition(right_side(triple))));
  if (!triple) return NULL;
  /* Otherwise the contents of an array would be the whole history of its writes, copied at each read. */
  if (specification->source == FROM_LIBRARY && is_call(prover, level.expression, KNOWN_EApp, NULL)) {
    const Term *wp = right_side(triple);
    const Theorem *simpler =
        derive_under(kernel, wp->function, simplify(prover, goal, NULL, wp_postcondition(wp)));
    triple =
        derive_converted(kernel, derive_under(kernel, theorem_conclusion(triple)->function, simpler), triple);
  }
  run->names.suggestion = suggested_name(run, focus, index);
  goal = give_precondition(prover, goal, focus, level, triple, plan);
  return restore_labels(prover, before, receive_result(prover, goal, &run->names));
}

Goal *use_triple(Execution *run, Goal *goal, const Focus *focus, const Specification *specification) {
  const Term *program = specified_program(run->prover, specification->rule);
  if (!program) return NULL;
  const Constant *head = head_constant(program->kind == TERM_LAMBDA ? program->body : NULL);
  for (size_t level = 0; level < focus->levels.count; level++) {
    if (head && head != head_constant(focus->levels.items[level].expression)) continue;
    size_t used_names = run->names.used;
    Checkpoint before = checkpoint_take(run->prover, goal);
    Goal *next = use_at_level(run, goal, focus, specification, level);
    if (next) return next;
    checkpoint_undo_moves(&before);
    run->names.used = used_names;
  }
  return NULL;
}

Goal *wp_bind_level(Prover *prover, Goal *goal, const Focus *focus, Level level) {
  const Term *part = over_outcomes(focus, level.expression);
  const Theorem *lemma = LEMMA_AT(prover, wp_bind_context, level_context(level), part, focus->postcondition);
  return mode_strengthen(prover, goal, theorem_mp(prover->kernel, lemma, level.context));
}
