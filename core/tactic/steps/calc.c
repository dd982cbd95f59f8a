/* calc.c: chains of equalities, inequalities and entailments.
 *   calc a
 *     = b by step
 *     <= c
 * A link without `by` is left to `auto`, and becomes a goal if that fails. */
#include "tactic/apply.h"
#include "tactic/automation/automation.h"
#include "tactic/mode/frame.h"
#include "tactic/mode/search.h"

static bool is_relation(TokenKind kind) {
  return kind == TOKEN_EQUAL || kind == TOKEN_LESS || kind == TOKEN_AT_MOST || kind == TOKEN_GREATER ||
         kind == TOKEN_AT_LEAST || kind == TOKEN_IFF || kind == TOKEN_EQUIVALENT || kind == TOKEN_ENTAILS;
}

/* The index of the next relation that starts a line, or the end of the step. */
static size_t link_end(const StepReader *reader) {
  size_t distance = 1;
  while (reader->next + distance < reader->end && !(step_starts_line(reader, reader->next + distance) &&
                                                    is_relation(step_peek_ahead(reader, distance))))
    distance++;
  return reader->next + distance < reader->end ? reader->next + distance : reader->end;
}

static const Term *relate(Prover *prover, TokenKind relation, const Term *left, const Term *right) {
  Kernel *kernel = prover->kernel;
  bool orders = relation == TOKEN_LESS || relation == TOKEN_AT_MOST || relation == TOKEN_GREATER ||
                relation == TOKEN_AT_LEAST;
  if (relation == TOKEN_ENTAILS) return KNOWN_CALL(prover->theory, KNOWN_entails, left, right);
  if (!orders) return term_binary(kernel, BUILTIN_EQUAL, left, right);
  Builtin order = relation == TOKEN_LESS || relation == TOKEN_GREATER ? BUILTIN_LESS : BUILTIN_AT_MOST;
  bool ascends = relation == TOKEN_LESS || relation == TOKEN_AT_MOST;
  return type_is_numeric(left->type)
             ? term_binary(kernel, order, ascends ? left : right, ascends ? right : left)
             : NULL;
}

/* Reads one link, and leaves `*last` at its right side. Returns the goal with the link as its newest fact. */
static Goal *read_link(Step *step, Goal *goal, const Term **last) {
  Prover *prover = step->prover;
  Kernel *kernel = prover->kernel;
  TokenKind relation = step_peek(&step->reader);
  size_t step_end = step->reader.end;
  if (!is_relation(relation))
    step_report_expected(&step->reader, "a line that starts with `=`, `<`, `<=`, `<->`, `|-` or `-||-`");
  if (!is_relation(relation)) return NULL;
  step->reader.end = link_end(&step->reader);
  step_accept(&step->reader, relation);
  const Term *next = step_elaborate(step, goal, step_read_term(&step->reader), (*last)->type, false);
  const Term *link = next ? relate(prover, relation, *last, next) : NULL;
  if (next && !link)
    prover_fail(prover, "`%s` does not relate terms such as %s", token_spelling(relation),
                prover_quote(prover, next));
  const Term *rest = term_binary(kernel, BUILTIN_IMPLIES, link, goal->claim);
  const Theorem *cut = theorem_mp(kernel, theorem_assume(kernel, rest), theorem_assume(kernel, link));
  Goal *goals =
      goal_split(prover, goal, theorem_discharge(kernel, link, theorem_discharge(kernel, rest, cut)), 2);
  if (!goals) return NULL;
  goals[0].labels = (Labels){0};
  if (!step_at_word(&step->reader, "by")) search_obligation(prover, &goals[0], NULL);
  if (!step_run_by(step, &goals[0]) || !step_expect_end(&step->reader)) return NULL;
  step->reader.end = step_end;
  *last = next;
  return goal_assume(prover, &goals[1], NULL);
}

static const Theorem *as_entailment(Prover *prover, const Theorem *link) {
  return term_is(theorem_conclusion(link), BUILTIN_EQUAL, NULL) ? entails_of_equation(prover, link) : link;
}

/* The first term related to the last; NULL for a chain with an inequality, which arithmetic puts together. */
static const Theorem *chain(Prover *prover, const Theorems *links) {
  const Theorem *whole = links->items[0];
  for (size_t i = 1; whole && i < links->count; i++) {
    const Theorem *equation = theorem_trans(prover->kernel, whole, links->items[i]);
    whole = equation
                ? equation
                : entails_then(prover, as_entailment(prover, whole), as_entailment(prover, links->items[i]));
  }
  return whole;
}

static bool conclude(Prover *prover, Goal *goal, const Theorems *links) {
  const Theorem *whole = chain(prover, links);
  if (whole && apply_citation(prover, goal, &(Citation){.name = "calc", .theorem = whole})) {
    Goals left = goal_leaves(prover, goal);
    if (left.count == 1 && left.items[0]->labels.count)
      frame_conclusion(prover, left.items[0], (FrameOptions){0}, NULL);
    return true;
  }
  for (size_t i = 0; i < links->count; i++) goal = goal_note(prover, goal, NULL, links->items[i]);
  if (goal && goal_close(prover, goal, prove_quickly(prover, goal, NULL, goal->claim))) return true;
  return prover_fail(prover, "the chain does not give the goal%s%s", whole ? ": it shows " : "",
                     whole ? prover_quote(prover, theorem_conclusion(whole)) : "");
}

bool step_calc(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  const Term *claim = goal->claim;
  const Type *expected =
      term_argument_count(claim) == 2 && head_constant(claim) ? claim->argument->type : NULL;
  const Term *last = step_elaborate(step, goal, step_read_term_before(&step->reader, link_end(&step->reader)),
                                    expected, false);
  Theorems links = {0};
  if (!last) return false;
  do {
    goal = read_link(step, goal, &last);
    if (!goal) return false;
    VECTOR_PUSH(prover->arena, &links, goal_newest(goal)->theorem);
    goal = goal_forget(prover, goal, goal_newest(goal));
  } while (!step_at_end(&step->reader));
  return conclude(prover, goal, &links);
}
