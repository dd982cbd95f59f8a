#include "eval/distribution.h"

#include "eval/explore.h"
#include "eval/result_text.h"

enum { RETRY_PART = 4 }; /* Of the endings, and of the limit on work. */

typedef struct Request {
  const Term *term;
  Arena *keep;
  Distribution result;
} Request;

/* ---- Collecting masses ---- */

typedef struct Tally {
  Arena *arena;
  TextMap places; /* From a text to its place in `masses`. */
  Masses masses;
} Tally;

/* Values that differ only inside their functions read the same, and so count as one. */
static void tally_add(Tally *tally, const char *text, const Value *value, const Number *mass) {
  const size_t *place = text_map_get(&tally->places, text);
  if (place && *place < tally->masses.count) {
    tally->masses.items[*place].mass = number_add(tally->arena, tally->masses.items[*place].mass, mass);
    return;
  }
  text = text_copy(tally->arena, text);
  text_map_put(tally->arena, &tally->places, text,
               arena_copy(tally->arena, &tally->masses.count, sizeof(size_t)));
  VECTOR_PUSH(tally->arena, &tally->masses,
              (Mass){text, mass, value_is(value, VALUE_NUMBER) ? value->number : NULL});
}

static const Number *keep_number(Arena *keep, const Number *number) {
  return number ? arena_copy(keep, number, number_bytes(number)) : NULL;
}

static Masses keep_masses(Arena *keep, Masses masses) {
  Mass *items = ARENA_ARRAY(keep, Mass, masses.count);
  for (size_t i = 0; i < masses.count; i++) {
    Mass mass = masses.items[i];
    bool is_repeat = i > 0 && mass.mass == masses.items[i - 1].mass;
    items[i] =
        (Mass){text_copy(keep, mass.text), is_repeat ? items[i - 1].mass : keep_number(keep, mass.mass),
               keep_number(keep, mass.number)};
  }
  return (Masses){items, masses.count, masses.count};
}

static const Number *total(Arena *arena, Masses masses) {
  const Number *sum = number_from_long(arena, 0);
  for (size_t first = 0, end = 0; first < masses.count; first = end) {
    const Number *mass = masses.items[first].mass;
    while (end < masses.count && masses.items[end].mass == mass) end++;
    if (end - first > 1) mass = number_multiply(arena, mass, number_from_long(arena, (long)(end - first)));
    sum = number_add(arena, sum, mass);
  }
  return sum;
}

static void conclude(Request *request, Arena *arena, Masses outcomes, Masses faults) {
  const Number *stuck = total(arena, faults);
  const Number *ended = number_add(arena, stuck, total(arena, outcomes));
  const Number *unfinished = number_subtract(arena, number_from_long(arena, 1), ended);
  request->result = (Distribution){.outcomes = keep_masses(request->keep, outcomes),
                                   .faults = keep_masses(request->keep, faults),
                                   .stuck = keep_number(request->keep, stuck),
                                   .unfinished = keep_number(request->keep, unfinished)};
}

static Distribution answer(Theory *theory, const Term *term, double share, InterpreterTask *task) {
  Request request = {.term = term, .keep = theory->kernel->arena};
  BudgetStop stop = interpreter_run(theory, share, task, &request);
  return stop == BUDGET_FINISHED ? request.result : (Distribution){.problem = budget_explain(stop)};
}

/* ---- Programs ---- */

static int compare_endings(Store *store, const Value *left, const Value *right) {
  bool by_value = !ending_is_fault(left) && !ending_is_fault(right) && left->parts[1] != right->parts[1];
  return by_value ? value_compare(store, left->parts[1], right->parts[1]) : value_compare(store, left, right);
}

typedef struct Summary {
  Request *request;
  Interpreter *interpreter;
  Weights endings;
} Summary;

static void summarise(void *context) {
  const Summary *summary = context;
  Interpreter *interpreter = summary->interpreter;
  Arena *arena = &interpreter->arena;
  Weights endings = summary->endings;
  endings.items = arena_copy(arena, endings.items, endings.count * sizeof(Weighted));
  weights_sort(&interpreter->store, endings, compare_endings);
  Tally outcomes = {.arena = arena};
  Tally faults = {.arena = arena};
  ResultWriter *writer = result_writer_create(interpreter);
  for (size_t i = 0; i < endings.count; i++) {
    const Value *ending = endings.items[i].value;
    const Number *mass = endings.items[i].mass;
    if (ending_is_fault(ending))
      tally_add(&faults, fault_text(interpreter, ending->pointer), NULL, mass);
    else
      tally_add(&outcomes, result_text(writer, ending->parts[1], ending->parts[0]), ending->parts[1], mass);
  }
  conclude(summary->request, arena, outcomes.masses, faults.masses);
}

/* The late endings of an endless loop can be too long to add up or to write. Its masses are lower bounds in
 * any case, so those endings count as unfinished. */
static void summarise_what_fits(Summary summary) {
  Budget *budget = &summary.interpreter->budget;
  BudgetStop stop = budget_run(budget, summarise, &summary);
  while (stop == BUDGET_OUT_OF_WORK && summary.endings.count > 0) {
    summary.endings.count /= RETRY_PART;
    budget->work_left = budget->next_poll = budget->work_limit / RETRY_PART;
    stop = budget_run(budget, summarise, &summary);
  }
  if (stop != BUDGET_FINISHED) budget_stop(budget, stop);
}

static const char *limit_text(const Request *request, Interpreter *interpreter, const Exploration *found) {
  if (found->limit == BUDGET_FINISHED) return "the program can loop without a bound";
  if (!found->excess) return budget_explain(found->limit);
  budget_refill(&interpreter->budget);
  return text_copy(request->keep, fault_text(interpreter, found->excess));
}

static void evaluate_program(Interpreter *interpreter, void *context) {
  Request *request = context;
  const Value *program =
      compile_program(&(Compiler){.interpreter = interpreter}, interpret(interpreter, request->term));
  if (!program) {
    request->result.problem = "this program holds a term whose value is not known";
    return;
  }
  Exploration found = explore(explorer_create(interpreter), program, (Values){0});
  budget_refill(&interpreter->budget);
  if (found.limit == BUDGET_OUT_OF_MEMORY)
    interpreter->budget.memory_limit += interpreter->budget.memory_used / 4;
  Summary summary = {request, interpreter, found.endings};
  if (exploration_is_complete(&found))
    summarise(&summary);
  else
    summarise_what_fits(summary);
  if (number_sign(request->result.unfinished) <= 0) return;
  request->result.limit = limit_text(request, interpreter, &found);
  request->result.is_out_of_work = found.limit == BUDGET_OUT_OF_WORK && !found.excess;
}

Distribution distribution_of_program(Theory *theory, const Term *program, double share) {
  return answer(theory, program, share, evaluate_program);
}

/* ---- Terms ---- */

static void evaluate_dist(Interpreter *interpreter, void *context) {
  Request *request = context;
  const Value *dist = interpret(interpreter, request->term);
  if (!value_is(dist, VALUE_DIST)) {
    request->result.problem = "the masses of this distribution are not known";
    return;
  }
  Masses outcomes = {0};
  for (size_t i = 0; i < dist_size(dist); i++) {
    Weighted entry = dist_entry(dist, i);
    const char *text = value_text(interpreter, entry.value, request->term->type->arguments[0]);
    const Number *number = value_is(entry.value, VALUE_NUMBER) ? entry.value->number : NULL;
    VECTOR_PUSH(&interpreter->arena, &outcomes, (Mass){text, entry.mass, number});
  }
  conclude(request, &interpreter->arena, outcomes, (Masses){0});
}

Distribution distribution_of_term(Theory *theory, const Term *dist, double share) {
  return answer(theory, dist, share, evaluate_dist);
}

typedef struct SupportRequest {
  const Term *term;
  Kernel *keep;
  Terms values;
} SupportRequest;

static void quote_support(Interpreter *interpreter, void *context) {
  SupportRequest *request = context;
  const Value *dist = interpret(interpreter, request->term);
  Terms values = {0};
  for (size_t i = 0; value_is(dist, VALUE_DIST) && i < dist_size(dist); i++) {
    const Term *value =
        value_quote(interpreter, dist_entry(dist, i).value, request->term->type->arguments[0]);
    if (!value || value->newest != 0) return;
    VECTOR_PUSH(&interpreter->arena, &values, value);
  }
  for (size_t i = 0; i < values.count; i++)
    VECTOR_PUSH(request->keep->arena, &request->values, term_copy(request->keep, values.items[i]));
}

Terms distribution_support(Theory *theory, const Term *dist, double share) {
  SupportRequest request = {.term = dist, .keep = theory->kernel};
  return interpreter_run(theory, share, quote_support, &request) == BUDGET_FINISHED ? request.values
                                                                                    : (Terms){0};
}

const Number *distribution_mean(Arena *arena, const Distribution *distribution) {
  if (distribution->problem || distribution->limit || distribution->faults.count > 0) return NULL;
  const Number *sum = number_from_long(arena, 0);
  for (size_t i = 0; i < distribution->outcomes.count; i++) {
    Mass outcome = distribution->outcomes.items[i];
    if (!outcome.number) return NULL;
    sum = number_add(arena, sum, number_multiply(arena, outcome.mass, outcome.number));
  }
  return sum;
}
