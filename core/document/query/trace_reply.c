/* The trace of a step, for programs and as text. */
#include "document/query/request.h"

#include "tactic/proof/trace_lines.h"

enum { DEEPEST_INDENT = 24 };

static const char *const RESULTS[] = {
    [MARK_PROVED] = "proved",   [MARK_USED] = "simplified", [MARK_FAILED] = "failed",
    [MARK_GAVE_UP] = "gave-up", [MARK_UNDONE] = "undone",   [MARK_OUT_OF_WORK] = "out-of-work",
};

static void append_lemmas(TextBuilder *out, ProofNames lemmas) {
  for (size_t i = 0; i < lemmas.count; i++) text_append_format(out, "%s%s", i ? ", " : " [", lemmas.items[i]);
  if (lemmas.count) text_append(out, "]");
}

static void append_line(TextBuilder *out, const TraceLine *line) {
  text_append_format(out, "%*s", 2 * (int)(line->depth < DEEPEST_INDENT ? line->depth : DEEPEST_INDENT), "");
  if (line->omitted) text_append_format(out, "… %zu more lines", line->omitted);
  if (line->rule) text_append(out, line->rule);
  append_lemmas(out, line->lemmas);
  if (line->conclusion)
    text_append_format(out, "%s %s%s⊢ %s", line->mark == MARK_GAVE_UP ? "gave up at" : "-",
                       line->assumed ? line->assumed : "", line->assumed ? " " : "", line->conclusion);
  if (line->mark == MARK_OUT_OF_WORK) text_append(out, "  (undone: out of work)");
  if (line->mark == MARK_UNDONE)
    text_append_format(out, "  (undone%s%s)", line->reason ? ": " : "", line->reason ? line->reason : "");
  text_append(out, "\n");
}

/* Each rule of the trace once, with what it does. */
static void append_legend(TextBuilder *out, const StepTrace *trace) {
  Map seen = {0};
  for (size_t i = 0; i < trace->lines.count; i++) {
    const TraceLine *line = &trace->lines.items[i];
    if (line->rule && map_add(out->arena, &seen, line->rule, 0))
      text_append_format(out, "%s  %s: %s\n", seen.count == 1 ? "\nThe rules:\n" : "", line->rule,
                         line->summary);
  }
}

static const char *render(Arena *arena, const StepTrace *trace) {
  TextBuilder out = {.arena = arena};
  for (size_t i = 0; i < trace->lines.count; i++) append_line(&out, &trace->lines.items[i]);
  if (trace->lines.count) text_append(&out, "\n");
  text_append_format(&out, "The step %s%s", trace->succeeded ? "succeeded" : "failed",
                     trace->lines.count ? "" : " with no search");
  append_lemmas(&out, trace->lemmas);
  text_append_format(&out, "%s%s\n", trace->message ? ": " : ".", trace->message ? trace->message : "");
  append_legend(&out, trace);
  return text_built(&out);
}

void offer_trace(const EditorRequest *request, const char *without) {
  Arena *arena = &request->reply->arena;
  if (!request->state->run) return;
  StepTrace found = proof_trace(arena, request->state->run, request->line, without);
  if (found.step.end == 0) return;
  EditorTrace trace = {.step = {found.step.start, found.step.end},
                       .succeeded = found.succeeded,
                       .message = found.message,
                       .lemmas = {found.lemmas.items, found.lemmas.count},
                       .rendered = render(arena, &found)};
  for (size_t i = 0; i < found.lines.count; i++) {
    const TraceLine *line = &found.lines.items[i];
    VECTOR_PUSH(arena, &trace.lines,
                (EditorTraceLine){line->depth,
                                  line->omitted,
                                  RESULTS[line->mark],
                                  line->rule,
                                  {line->lemmas.items, line->lemmas.count},
                                  line->reason,
                                  line->conclusion,
                                  line->assumed});
  }
  request->reply->offers.trace = arena_copy(arena, &trace, sizeof trace);
}
