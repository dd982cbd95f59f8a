/* detail.c: finds the few details that a text needs in order to read back.
 *
 * Inference is global, so no local rule could tell where a type or a coercion must be shown. The printer asks
 * the elaborator. If the usual text is misread, it shows one kind of detail after another at every site until
 * that stops, and then hides all that it can again, by halving. */
#include "elab/print/printer.h"

/* Of all the texts that are tried for one term. Past it the details that are left stay. */
enum { MOST_SITES_READ = 150000 };

/* Of the standard budget, for one text. */
static const double READING_SHARE = 1.0 / 20;

typedef struct Refiner {
  Theory *theory;
  const Request *request;
  Details details;
  size_t tries_left;
} Refiner;

typedef struct Attempt {
  Refiner *refiner;
  Theory theory;
  bool has_read_back;
} Attempt;

static void run_attempt(void *context) {
  Attempt *attempt = context;
  attempt->has_read_back = reads_back(&attempt->theory, attempt->refiner->request, attempt->refiner->details);
}

/* On a budget and in memory of its own, so that no verdict depends on what is printed. */
static bool is_faithful(Refiner *refiner) {
  Budget *outer = refiner->theory->kernel->arena->budget;
  Budget budget = budget_make(READING_SHARE, outer->cancelled);
  budget.depth = outer->depth;
  Arena arena = {.budget = &budget};
  Kernel kernel = *refiner->theory->kernel;
  kernel.arena = &arena;
  Attempt attempt = {refiner, *refiner->theory, false};
  attempt.theory.kernel = &kernel;
  attempt.theory.is_reading_back = true;
  BudgetStop stop = budget_run(&budget, run_attempt, &attempt);
  arena_release(&arena);
  if (stop == BUDGET_CANCELLED) budget_stop(outer, stop);
  refiner->tries_left = stop == BUDGET_FINISHED && refiner->tries_left > 0 ? refiner->tries_left - 1 : 0;
  return attempt.has_read_back;
}

/* Hides what it can of the `count` sites, which are all shown. Later and inner sites go first. */
static void hide_sites(Refiner *refiner, bool *sites, size_t count) {
  if (refiner->tries_left == 0) return;
  memset(sites, false, count);
  if (is_faithful(refiner)) return;
  memset(sites, true, count);
  if (count == 1) return;
  hide_sites(refiner, sites + count / 2, count - count / 2);
  hide_sites(refiner, sites, count / 2);
}

/* A detail may have been needed only because of another that went later. */
static void hide_stragglers(Refiner *refiner, bool *sites) {
  for (size_t i = refiner->details.site_count; i-- > 0;)
    if (sites[i]) hide_sites(refiner, &sites[i], 1);
}

/* How many kinds it had to show; 0 if all of them are not enough. */
static size_t show_until_faithful(Refiner *refiner) {
  size_t count = refiner->details.site_count;
  for (size_t kind = 0; kind < DETAIL_COUNT && refiner->tries_left > 0; kind++) {
    refiner->details.sites[kind] =
        memset(ARENA_ARRAY(refiner->theory->kernel->arena, bool, count), true, count);
    if (is_faithful(refiner)) return kind + 1;
  }
  return 0;
}

Details details_needed(Theory *theory, const Request *request, const Census *census) {
  const Term *term = request->term;
  if (request->is_sketch || theory->is_reading_back || census->is_elided || term->has_unknown ||
      term->loose > 0)
    return (Details){0};
  Refiner refiner = {
      theory, request, {.site_count = census->site_count}, MOST_SITES_READ / census->site_count};
  size_t kinds = is_faithful(&refiner) ? 0 : show_until_faithful(&refiner);
  for (size_t kind = kinds; kind-- > 0;)
    hide_sites(&refiner, refiner.details.sites[kind], census->site_count);
  for (size_t kind = kinds; kind-- > 0;) hide_stragglers(&refiner, refiner.details.sites[kind]);
  return kinds > 0 ? refiner.details : (Details){0};
}
