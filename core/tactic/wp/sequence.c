/* sequence.c: running a long sequence of `let`s and `;`s in time that grows little faster than its length.
 * Each statement runs as a small program of its own, with the hypotheses that it needs. The others wait in a
 * tree, and the rest of the program under a delayed substitution. */
#include "tactic/wp/run.h"

#include "tactic/separation/context_tree.h"
#include "tactic/separation/marks.h"

/* The hypotheses in the tree that are about one random variable. */
typedef VECTOR(TreeNode *) Places;

typedef struct Sequence {
  Prover *prover;
  ContextTree tree;
  Map places; /* By the id of the variable. */
} Sequence;

static const Term *program_of(const Goal *goal) {
  return wp_program(mode_conclusion(goal));
}

bool sequence_has_returned(Prover *prover, const Goal *goal) {
  return is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, NULL) &&
         term_is_call(program_of(goal), known_constant(prover->theory, KNOWN_delayed_subst), 2, NULL);
}

/* ---- The program ---- */

/* |- delayed = the program with the substitution done */
static const Theorem *carry_out(Prover *prover, const Term *delayed) {
  const Term *outcome = fresh_outcome(prover);
  return theorem_abstract(prover->kernel, outcome,
                          convert_substitutions(prover, term_apply(prover->kernel, delayed, outcome)));
}

/* Whether all of the expression is syntax or named programs, with nothing spliced in. */
static bool is_plain_syntax(Prover *prover, const Term *expression) {
  for (;; expression = expression->argument) {
    const Constant *head = head_constant(expression);
    budget_spend(prover->arena->budget, 1);
    if (!head) return false;
    if (head->kind != CONSTANT_CONSTRUCTOR) return expression->kind == TERM_CONSTANT && head->body;
    for (const Term *rest = expression->function; rest->kind == TERM_APPLY; rest = rest->function)
      if (type_equal(rest->argument->type, expression->type) && !is_plain_syntax(prover, rest->argument))
        return false;
    if (!type_equal(expression->argument->type, expression->type)) return true;
  }
}

/* |- program = delayed_subst no_bindings (its statements) */
static const Theorem *delay(Prover *prover, const Term *program) {
  Kernel *kernel = prover->kernel;
  const Term *outcome = term_fresh_argument(kernel, program, "o");
  const Term *whole = term_apply(kernel, program, outcome);
  if (!is_plain_syntax(prover, whole)) return NULL;
  Terms lets = {0};
  const Term *last = whole;
  for (; is_call(prover, last, KNOWN_ELet, NULL); last = last->argument)
    VECTOR_PUSH(prover->arena, &lets, last);
  const Term *statements = term_lambda(kernel, outcome, last);
  for (const Term *parts[3]; lets.count && is_call(prover, lets.items[--lets.count], KNOWN_ELet, parts);)
    statements = KNOWN_CALL(prover->theory, KNOWN_let_statement, parts[0],
                            term_lambda(kernel, outcome, parts[1]), statements);
  const Term *claim = term_binary(kernel, BUILTIN_EQUAL, whole, term_apply(kernel, statements, outcome));
  const Theorem *same = derive_from_equals_true(kernel, convert_substitutions(prover, claim));
  return theorem_trans(kernel, theorem_abstract(kernel, outcome, same),
                       theorem_symm(kernel, LEMMA_AT(prover, delayed_start, statements)));
}

static Goal *replace_program(Prover *prover, Goal *goal, const Theorem *equation) {
  if (!goal || !equation) return NULL;
  return mode_convert_conclusion(prover, goal,
                                 convert_program(prover, equation, wp_postcondition(mode_conclusion(goal))));
}

/* `wp` of the first statement, with the others in its postcondition |- the conclusion. NULL at the last. */
static const Theorem *first_statement(Prover *prover, const Goal *goal, const Term **binder) {
  const Term *environment = left_operand(program_of(goal));
  const Term *parts[3];
  if (!term_is_call(program_of(goal)->argument, known_constant(prover->theory, KNOWN_let_statement), 3,
                    parts))
    return NULL;
  *binder = parts[0];
  const Theorem *closed =
      carry_out(prover, KNOWN_CALL(prover->theory, KNOWN_delayed_subst, environment, parts[1]));
  return marked_theorem(
      prover, (MarkQuery){"backward", .part = MARKED_RIGHT, mode_conclusion(goal), &closed, 1}, NULL);
}

/* ---- The hypotheses ---- */

/* The random variable that is the first argument of a hypothesis, by which it can be found again; or NULL. */
static const Term *key_of(Prover *prover, const Term *hypothesis) {
  if (hypothesis->kind != TERM_APPLY || !head_constant(hypothesis) || is_shared(prover, hypothesis))
    return NULL;
  while (hypothesis->function->kind == TERM_APPLY) hypothesis = hypothesis->function;
  const Term *first = hypothesis->argument;
  return first->kind == TERM_VARIABLE && is_random(prover, first->type) ? first : NULL;
}

static Places *places_of(Sequence *sequence, const Term *variable) {
  Places *places = (Places *)map_get(&sequence->places, sequence, variable->id);
  if (!places) places = ARENA_NEW(sequence->prover->arena, Places);
  map_put(sequence->prover->arena, &sequence->places, sequence, variable->id, places);
  return places;
}

static Goal *set_aside_unused(Sequence *sequence, Goal *goal) {
  Prover *prover = sequence->prover;
  Terms hypotheses = mode_hypotheses(prover, goal);
  Labels labels = goal->labels;
  for (size_t i = 0, kept = 0; goal && i < labels.count; i++) {
    const Term *key = key_of(prover, hypotheses.items[i]);
    if (!key || kept++ < KEPT_AT_HAND) continue;
    TreeNode *place = NULL;
    goal = context_tree_put(&sequence->tree, goal, rank_index(goal, labels.items[i].rank), &place);
    Places *places = places_of(sequence, key);
    VECTOR_PUSH(prover->arena, places, place);
  }
  return goal;
}

static Goal *fetch_needed(Sequence *sequence, Goal *goal, const Term *statement) {
  Prover *prover = sequence->prover;
  Terms variables = {0};
  term_collect_variables(prover->kernel, statement, &variables);
  for (size_t depth = 0, next = 0; depth < POINTER_DEPTH; depth++) {
    for (; next < variables.count; next++)
      for (Places *places = places_of(sequence, variables.items[next]); goal && places->count;)
        goal = context_tree_take(&sequence->tree, goal, places->items[--places->count]);
    Terms hypotheses = mode_hypotheses(prover, goal);
    for (size_t i = 0; i < hypotheses.count; i++)
      if (term_has_variable(prover->kernel, statement, key_of(prover, hypotheses.items[i])))
        term_collect_variables(prover->kernel, hypotheses.items[i], &variables);
  }
  return goal;
}

/* ---- Running ---- */

/* Runs the first statement by `rule`. NULL, with the run as it was, if it stops sooner. */
static Goal *run_statement(Execution *run, Goal *goal, const Theorem *rule, const Term *binder) {
  Execution before = *run;
  run->binder = binder;
  goal = mode_strengthen(run->prover, goal, rule);
  goal = goal ? run_steps(run, goal) : NULL;
  run->binder = NULL;
  if (goal && sequence_has_returned(run->prover, goal)) return goal;
  *run = before;
  return NULL;
}

/* NULL, with no move made, if the program has parts that substitution cannot enter. */
static Goal *run_sequence(Execution *run, Goal *goal) {
  Prover *prover = run->prover;
  Sequence sequence = {.prover = prover};
  Checkpoint start = checkpoint_take(prover, goal);
  goal = replace_program(prover, goal, delay(prover, program_of(goal)));
  if (!goal) return NULL;
  goal = context_tree_open(prover, goal, &sequence.tree);
  const Term *binder = NULL;
  const Theorem *rule = NULL;
  for (size_t bindings = 0; goal && (rule = first_statement(prover, goal, &binder));) {
    goal = fetch_needed(&sequence, set_aside_unused(&sequence, goal), wp_program(left_side(rule)));
    Checkpoint before = checkpoint_take(prover, goal);
    Goal *next = run_statement(run, goal, rule, binder);
    if (!next || !context_tree_is_intact(&sequence.tree, next)) {
      checkpoint_undo_moves(&before);
      break;
    }
    goal = next;
    if (!is_call(prover, binder, KNOWN_Named, NULL) || ++bindings % OPEN_BINDINGS) continue;
    const Term *program = program_of(goal);
    goal = replace_program(prover, goal,
                           LEMMA_AT(prover, delayed_older, left_operand(program), program->argument));
  }
  goal = context_tree_close(&sequence.tree, goal);
  goal = goal ? replace_program(prover, goal, carry_out(prover, program_of(goal))) : NULL;
  if (!goal) checkpoint_undo_moves(&start);
  return goal;
}

/* Statements are run apart, which would hide them from a specification of several at once. */
static bool is_worth_running_apart(Execution *run, const Level *whole) {
  const Term *rest = whole->expression;
  for (size_t length = 0; length < LONG_SEQUENCE; length++, rest = rest->argument)
    if (!is_call(run->prover, rest, KNOWN_ELet, NULL)) return false;
  for (size_t i = 0; i < run->given.count; i++) {
    const Term *program = specified_program(run->prover, run->given.items[i].rule);
    if (program->kind == TERM_LAMBDA && is_call(run->prover, program->body, KNOWN_ELet, NULL)) return false;
  }
  collect_marked(run, whole, 1);
  return run->marked.count == 0;
}

Goal *run_long_sequence(Execution *run, Goal *goal, const Focus *focus) {
  if (run->steps_singly || run->step_limit || run->trial.goal ||
      !is_worth_running_apart(run, focus->levels.items)) {
    if (focus->levels.count == 1 && !run->binder &&
        is_call(run->prover, focus_redex(focus), KNOWN_ELet, NULL))
      run->steps_singly = false;
    return NULL;
  }
  run->steps_singly = true;
  goal = run_sequence(run, goal);
  run->trial.goal = NULL;
  return goal;
}
