/* Searches each theorem of a file for a counterexample, proved or not, and prints a line of JSON for each
 * allocator under which it was tried. Usage: instances FILE SHARE, the share being of a step's budget. */
#include "document/schedule/run.h"
#include "document/workspace/document.h"

#include "eval/counterexample.h"

#include <pthread.h>
#include <stdio.h>

static const char *const ALLOCATORS[] = {[ALLOCATOR_IN_ORDER] = "in order",
                                         [ALLOCATOR_REVERSED] = "reversed",
                                         [ALLOCATOR_SCATTERED] = "scattered"};

typedef struct Run {
  AmyDocument *document;
  double share;
  DeclarationState *state;
  const Entity *theorem;
  Trials trials;
} Run;

static void search(void *context) {
  Run *run = context;
  const char *found = counterexample_try(&run->state->theory, entity_statement(run->theorem), &run->trials);
  printf("{\"name\":\"%s\",\"allocator\":\"%s\",\"tried\":%zu,\"decided\":%zu,\"with_law\":%zu,",
         run->theorem->name, ALLOCATORS[run->trials.allocator], run->trials.tried, run->trials.decided,
         run->trials.with_law);
  printf("\"counterexample\":\"");
  for (; found && *found; found++) putchar(strchr("\"\\\n", *found) ? ' ' : *found);
  puts("\"}");
}

/* One allocator is enough for a theorem whose instances keep no new cell. */
static void search_unit(Run *run, const Unit *unit) {
  for (Allocator allocator = ALLOCATOR_IN_ORDER; allocator <= ALLOCATOR_SCATTERED; allocator++) {
    run->trials = (Trials){.share = run->share, .allocator = allocator};
    run->state =
        declaration_state_create(document_setting(run->document, unit->place), unit->source, false, NULL);
    if (budget_run(&run->state->budget, search, run) != BUDGET_FINISHED) abort();
    declaration_state_destroy(run->state);
    if (!run->trials.has_allocated) return;
  }
}

static void *search_all(void *context) {
  Run *run = context;
  workspace_check_headers(run->document->workspace);
  for (size_t i = 0; i < run->document->units.count; i++) {
    const Unit *unit = run->document->units.items[i];
    run->theorem = unit->kind == DECLARATION_THEOREM ? header_claim(unit->header) : NULL;
    if (run->theorem) search_unit(run, unit);
  }
  return NULL;
}

static bool run_on_large_stack(Run *run) {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, AMY_STACK_BYTES);
  bool has_run =
      pthread_create(&thread, &attributes, search_all, run) == 0 && pthread_join(thread, NULL) == 0;
  pthread_attr_destroy(&attributes);
  return has_run;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  AmyWorkspace *workspace = amy_workspace_create(1);
  const char *problem = NULL;
  Run run = {.document = amy_document_load(workspace, arguments[1], NULL, &problem),
             .share = strtod(arguments[2], NULL)};
  if (problem) (void)fprintf(stderr, "%s: %s\n", arguments[1], problem);
  bool succeeded = run.document && run_on_large_stack(&run);
  amy_workspace_destroy(workspace);
  return succeeded ? 0 : 1;
}
