/* failure.c: the first line of a failure of `auto`.
 * On its way the search drops assertions, guesses witnesses and uses specifications that say less than their
 * programs do. So its last goal may be false although the user's is true, and only a counterexample to the
 * user's own goal, with all of its hypotheses, lets a message say "false". */
#include "tactic/auto/failure.h"

#include "elab/known/hint.h"
#include "tactic/auto/falsity.h"
#include "tactic/auto/views.h"
#include "tactic/goal/rewrite.h"
#include "tactic/separation/frame.h"

/* A longer claim would push the reason out of sight. */
enum { SUBJECT_BYTES = 60 };

static Goals path_to_open_goal(Prover *prover, Goal *goal) {
  Goals path = {0};
  for (;;) {
    VECTOR_PUSH(prover->arena, &path, goal);
    if (goal->child_count == 0) return path;
    Goal *last = &goal->children[goal->child_count - 1];
    for (goal = goal->children; goal != last && goal_is_proved(goal);) goal++;
  }
}

static void add_definitions(Prover *prover, const Term *term, Constants *definitions) {
  Constants used = constants_of(prover, term);
  for (size_t i = 0; i < used.count; i++)
    if (!has_constant(*definitions, used.items[i]) && users_result_type(prover, used.items[i]))
      VECTOR_PUSH(prover->arena, definitions, used.items[i]);
}

static Constants definitions_behind(Prover *prover, const Term *claim) {
  Constants definitions = {0};
  add_definitions(prover, claim, &definitions);
  for (size_t i = 0; i < definitions.count; i++)
    add_definitions(prover, definitions.items[i]->body, &definitions);
  return definitions;
}

/* ---- A theorem that is not listed ---- */

const Constant *specified_callee(Prover *prover, const Term *statement) {
  if (!statement || !is_specification(prover, statement)) return NULL;
  const Term *wp =
      rules_of(prover->kernel, theorem_assume(prover->kernel, statement)).items[0]->conclusion->argument;
  return hint_program_head(prover->theory, term_apply(prover->kernel, wp_program(wp), fresh_outcome(prover)));
}

static bool is_listed(const Lemmas *lemmas, const char *name) {
  for (size_t i = 0; i < lemmas->names.count; i++)
    if (lemmas->names.items[i] && text_equal(lemmas->names.items[i], name)) return true;
  return false;
}

static bool is_proved_with(const Search *search, const Entity *theorem) {
  Prover *prover = search->prover;
  Lemmas lemmas = *search->lemmas;
  lemmas.theorems.capacity = lemmas.theorems.count;
  lemmas.names.capacity = lemmas.names.count;
  VECTOR_PUSH(prover->arena, &lemmas.theorems, rule_of_entity(prover, theorem)->theorem);
  VECTOR_PUSH(prover->arena, &lemmas.names, shown_name(prover, theorem));
  Checkpoint before = checkpoint_take(prover, NULL);
  prover->trace = NULL; /* This search serves the message, and is no part of what the step did. */
  Search trial = {
      .prover = prover, .goal = goal_aside(prover, search->goal, search->goal->claim), .lemmas = &lemmas};
  Outcome outcome = driver_attempt(&trial, prover->arena->budget->work_left / UNLISTED_SHARE, rule_search);
  checkpoint_rollback(&before);
  return outcome == OUTCOME_PROVED;
}

/* Whether it specifies a program that the goal may run, or else speaks of a definition in the last claim. */
static bool may_help(const Failure *failure, const Term *statement) {
  Prover *prover = failure->prover;
  const Constant *program = specified_callee(prover, statement);
  const Term *start = failure->path.items[0]->claim;
  if (program)
    return has_constant(failure->definitions, program) || has_constant(constants_of(prover, start), program);
  const Term *claim = goal_conclusion(prover, failure->path.items[failure->path.count - 1]);
  Constants wanted = {0};
  if (!is_call(prover, claim, KNOWN_weakest_pre, NULL)) add_definitions(prover, claim, &wanted);
  Constants spoken_of = constants_of(prover, statement);
  for (size_t i = 0; i < wanted.count; i++)
    if (has_constant(spoken_of, wanted.items[i])) return true;
  return false;
}

/* One of the user's last theorems with which the search succeeds, or NULL. Without its specification a call
 * is opened, and the place inside at which the search then fails says little. */
static const char *unlisted_theorem(const Search *search, const Failure *failure) {
  Prover *prover = search->prover;
  if (failure->definitions.count == 0) return NULL;
  Entities all = prover->theory->scope->hints(prover->theory->scope, prover->arena, EVERY_THEOREM_KEY);
  for (size_t i = 0, tries = 0; i < all.count && i < UNLISTED_CANDIDATES && tries < UNLISTED_TRIES; i++) {
    const Entity *theorem = all.items[all.count - 1 - i];
    if (is_library_entity(prover, theorem) || !entity_statement(theorem) ||
        is_listed(search->lemmas, shown_name(prover, theorem)) ||
        !may_help(failure, entity_statement(theorem)))
      continue;
    if (is_proved_with(search, theorem) && !quick_counterexample(prover, entity_statement(theorem)))
      return shown_name(prover, theorem);
    tries++;
  }
  return NULL;
}

/* ---- Goals that would tell the user nothing ---- */

/* Whether the goal is `false`, or its conclusion has that for a conjunct. */
static bool is_plainly_false(Prover *prover, const Goal *goal) {
  Terms conjuncts = {0};
  collect_conjuncts(prover, goal_conclusion(prover, goal), &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *fact = conjuncts.items[i];
    if (is_call(prover, fact, KNOWN_surely, &fact))
      fact = term_apply(prover->kernel, fact, fresh_outcome(prover));
    is_call(prover, fact, KNOWN_pure, &fact);
    if (term_is(fact, BUILTIN_FALSE, NULL)) return true;
  }
  return false;
}

/* Ends the path at the round that came down to `false`. Says what framing found amiss there, or gives NULL.
 */
static const char *back_out_of_dead_end(Prover *prover, Goals *path) {
  const char *mismatch = NULL;
  for (; path->count > 1; path->count--) {
    const Goal *goal = path->items[path->count - 1];
    bool is_obligation = path->items[path->count - 2]->child_count == 2 &&
                         is_call(prover, goal_conclusion(prover, goal), KNOWN_surely, NULL);
    bool is_origin = goal->starts_round && !is_obligation && !is_plainly_false(prover, goal);
    if (!mismatch && (is_origin || (goal->child_count == 2 && goal->labels.count)))
      mismatch = frame_mismatch(prover, goal);
    if (is_origin) break;
  }
  return mismatch;
}

bool explain_aside(Prover *prover, Goal *goal) {
  Goals path = path_to_open_goal(prover, goal);
  if (!is_plainly_false(prover, path.items[path.count - 1])) return false;
  const char *mismatch = back_out_of_dead_end(prover, &path);
  prover_fail(prover, "%s", mismatch ? mismatch : "on one path, the postcondition comes down to `false`");
  if (!mismatch) prover->guess = prover->failure;
  return false;
}

/* One under a binder does not count: it may be in a branch that is never taken. */
static bool has_choice(Prover *prover, const Term *term) {
  budget_spend(prover->arena->budget, 1);
  if (builtin_of(term) == BUILTIN_CHOOSE) return true;
  for (; term->kind == TERM_APPLY; term = term->function)
    if (has_choice(prover, term->argument)) return true;
  return false;
}

/* ---- The message ---- */

/* Why the search stopped. The path is cut back to the goal that this speaks of. */
static const char *reason_at_end(Prover *prover, Goals *path, bool is_pure) {
  const Goal *start = path->items[0];
  const Goal *end = path->items[path->count - 1];
  if (is_plainly_false(prover, end) && end != start) {
    if (!is_pure) return back_out_of_dead_end(prover, path);
    if (!prover->failure && end->facts.count <= start->facts.count) {
      path->count = 1;
      end = start;
    }
  }
  if (prover->failure && prover->failure != prover->guess) return prover->failure;
  const char *values = is_pure ? breaking_values(prover, end) : NULL;
  if (values) return values;
  if (!has_choice(prover, end->claim) || has_choice(prover, start->claim)) return prover->failure;
  path->count = 1;
  return "it comes to an unspecified value, such as that of `nth` outside a list";
}

/* `counterexample` is to the user's goal, or NULL. */
static bool fail_at_end(Failure *failure, bool is_pure, const char *counterexample) {
  Prover *prover = failure->prover;
  const char *reason = reason_at_end(prover, &failure->path, is_pure);
  const Goal *end = failure->path.items[failure->path.count - 1];
  bool is_framed = show_failed_goal(failure)->labels.count > end->labels.count;
  bool is_leftover = !is_pure && !is_about_assertions(prover, end->claim);
  const Term *claim = goal_conclusion(prover, end);
  const char *subject = renamed_text(failure, prover_mention(prover, claim));
  bool is_short = strlen(subject) <= SUBJECT_BYTES && !is_call(prover, claim, KNOWN_weakest_pre, NULL);
  if (counterexample && (!reason || reason == prover->guess || prover_topic(prover).limit))
    return prover_fail(prover, "`auto` could not prove %s%s is false: %s", is_short ? subject : "this",
                       is_short ? ", and your goal" : ": the goal", counterexample);
  if (!reason && is_plainly_false(prover, end)) reason = "it finds no contradiction in the hypotheses";
  if (reason && !(is_leftover && is_short))
    subject = is_leftover && !counterexample ? "the goal below" : "this";
  return prover_fail(prover, "`auto` could not prove %s%s%s%s", subject,
                     is_leftover && !counterexample ? ", which may ask more than your goal" : "",
                     !reason     ? ""
                     : is_framed ? ": after framing, "
                                 : ": ",
                     reason ? renamed_text(failure, reason) : "");
}

bool explain_search(const Search *search) {
  Prover *prover = search->prover;
  const Goal *start = search->goal;
  Failure failure = {.prover = prover,
                     .path = path_to_open_goal(prover, search->goal),
                     .definitions = definitions_behind(prover, start->claim)};
  bool is_pure = !is_about_assertions(prover, start->claim);
  const char *counterexample = quick_counterexample(prover, tested_statement(prover, start, NULL));
  const char *unlisted = counterexample ? NULL : unlisted_theorem(search, &failure);
  if (!unlisted) return fail_at_end(&failure, is_pure, is_pure ? NULL : counterexample);
  failure.path.count = 1;
  show_failed_goal(&failure);
  return prover_fail(prover, "`auto` lacks `%s`: with that in its list, it proves this", unlisted);
}
