#include "document/check/declaration_state.h"

#include "document/check/index.h"
#include "eval/computation.h"
#include "eval/distribution.h"
#include "syntax/division_comment.h"
#include "syntax/parse.h"
#include "tactic/proof/proof.h"
#include "tactic/vacuity/vacuity.h"

enum { QUERY_LITTER_BYTES = 4 << 20, EVAL_ROWS = 24 };

/* Keeps only the arena, the recorder and the cache of steps. */
static void prepare(DeclarationState *state, Source *source, bool wants_mentions,
                    const atomic_bool *cancelled) {
  const Setting *setting = &state->recorder.setting;
  *state = (DeclarationState){.arena = state->arena,
                              .recorder = state->recorder,
                              .step_cache = state->step_cache,
                              .bytes_after_run = state->bytes_after_run};
  state->source = source_hold(source);
  state->budget = budget_make(setting->budget_factor, cancelled);
  state->arena.budget = state->kept.arena.budget = &state->budget;
  state->kernel = (Kernel){.arena = &state->arena, .basis = setting->library->basis};
  state->theory.kernel = &state->kernel;
  state->theory.scope = &state->recorder.scope;
  state->syntax_diagnostics.arena = state->diagnostics.arena = &state->arena;
  state->elaborator = (Elaborator){.theory = &state->theory,
                                   .diagnostics = &state->diagnostics,
                                   .mentions = wants_mentions || setting->indexes ? &state->mentions : NULL};
  state->may_be_cached = wants_mentions;
}

DeclarationState *declaration_state_create(Setting setting, Source *source, bool wants_mentions,
                                           const atomic_bool *cancelled) {
  DeclarationState *state = HEAP_NEW(DeclarationState);
  table_hold(setting.table);
  state->recorder = scope_recorder_make(&state->arena, setting);
  prepare(state, source, wants_mentions, cancelled);
  return state;
}

/* Which errors become warnings depends on the broken names that this very version has asked for. */
bool declaration_state_restart(DeclarationState *state, Source *source, const atomic_bool *cancelled) {
  if (!state->step_cache.start || scope_recorder_has_broken_name(&state->recorder)) return false;
  Header *header = state->header;
  arena_release(&state->kept.arena);
  source_release(state->source);
  scope_recorder_forget_since(&state->recorder, state->lookups_after_run);
  prepare(state, source, true, cancelled);
  state->header = header;
  return true;
}

void declaration_state_destroy(DeclarationState *state) {
  if (!state) return;
  arena_release(&state->kept.arena);
  arena_release(&state->arena);
  header_release(state->header);
  source_release(state->source);
  table_release(state->recorder.setting.table);
  free(state);
}

bool declaration_state_is_bloated(const DeclarationState *state) {
  return state->arena.total > 2 * state->bytes_after_run + QUERY_LITTER_BYTES;
}

/* ---- Running ---- */

static Span place_to_blame(const DeclarationState *state) {
  const Outline *outline = &state->source->outline;
  return outline->name_span.end > outline->name_span.start ? outline->name_span : outline->keyword_span;
}

static bool has_error(const DeclarationState *state) {
  return state->syntax_diagnostics.error_count + state->diagnostics.error_count > 0;
}

static bool run_within_budget(DeclarationState *state, BudgetTask *task) {
  BudgetStop stop = budget_run(&state->budget, task, state);
  if (stop != BUDGET_FINISHED)
    diagnose(&state->diagnostics, SEVERITY_ERROR, "limit", place_to_blame(state), "%s", budget_explain(stop));
  if (state->budget.memory_used > state->bytes_after_run) state->bytes_after_run = state->budget.memory_used;
  state->lookups_after_run = state->recorder.lookups.count;
  return stop != BUDGET_CANCELLED;
}

static void refuse_attributes(DeclarationState *state) {
  const Nodes *attributes = &state->declaration->attributes;
  bool marks_private_file = state->declaration->kind == DECLARATION_LIBRARY && attributes->count == 1 &&
                            text_equal(attributes->items[0]->text, "private");
  if (attributes->count > 0 && !marks_private_file && !has_error(state))
    diagnose(&state->diagnostics, SEVERITY_ERROR, "attribute", attributes->items[0]->span,
             "`@%s` must stand before a definition or a theorem", attributes->items[0]->text);
}

/* The image of the library has one flat list of names. */
static void refuse_alias_in_library(DeclarationState *state) {
  if (state->declaration->alias && state->recorder.scope.is_library)
    diagnose(&state->diagnostics, SEVERITY_ERROR, "import", state->declaration->alias->span,
             "a `#library` file imports without `as`");
}

static void run_header(void *context) {
  DeclarationState *state = context;
  DeclarationKind kind = state->source->outline.kind;
  if (declaration_is_command(kind)) return;
  state->declaration = (state->source->outline.has_obligation ? parse_header : parse_declaration)(
      &state->arena, source_text(state->source), &state->recorder.scope.aliases, &state->syntax_diagnostics);
  warn_of_division_comments(source_text(state->source), &state->diagnostics);
  refuse_alias_in_library(state);
  if (kind == DECLARATION_NONE || kind == DECLARATION_LIBRARY || kind == DECLARATION_IMPORT)
    refuse_attributes(state);
  else if (!state->declaration->has_header_error)
    state->declared = elab_declaration(&state->elaborator, &state->kept.arena, state->declaration);
  if ((kind == DECLARATION_THEOREM || kind == DECLARATION_AXIOM) && state->declared.count > 0 &&
      !state->recorder.scope.is_library)
    state->may_be_vacuous = vacuity_is_possible(&state->theory, state->declared.items[0].entity);
}

bool declaration_state_run_header(DeclarationState *state) {
  return run_within_budget(state, run_header);
}

static void run_proof(DeclarationState *state) {
  const Entity *theorem = header_claim(state->header);
  const ProofSyntax *proof = state->declaration->proof;
  if (!theorem) return;
  state->run = proof_run(&state->elaborator, theorem, state->declaration,
                         state->may_be_cached ? &state->step_cache : NULL);
  if (!proof && state->declaration->kind == DECLARATION_THEOREM) return;
  if (state->elaborator.mentions) state->made_up_names = proof_resolve_names(state->run);
  if (has_error(state) || (proof && proof->has_error) || proof_has_sorry(state->run)) return;
  budget_refill(&state->budget);
  state->fulfilment =
      promise_fulfil(&state->kernel, &state->kept.arena, theorem->promise, proof_theorem(state->run));
  if (!state->fulfilment)
    diagnose(&state->diagnostics, SEVERITY_ERROR, "kernel-refused", place_to_blame(state),
             "the steps ran, but the kernel did not get a proof of this statement from them");
}

static void find_subject(DeclarationState *state) {
  const Node *name = state->declaration->subject;
  const Entity *entity = state->recorder.scope.find(&state->recorder.scope, NAMES_OF_TERMS, name->text);
  if (!entity) {
    diagnose(&state->diagnostics, SEVERITY_ERROR, "unknown-name", name->span, "unknown theorem `%s`",
             name->text);
    diagnose_subject(&state->diagnostics, name->span, DIAGNOSTIC_UNKNOWN_THEOREM, name->text);
    return;
  }
  VECTOR_PUSH(&state->arena, &state->mentions, (Mention){.span = name->span, .entity = entity});
  if (entity_statement(entity))
    state->subject = entity;
  else
    diagnose(&state->diagnostics, SEVERITY_ERROR, "type-error", name->span,
             "expected a theorem, but `%s` is a definition", name->text);
}

static void run_eval(DeclarationState *state) {
  const Node *subject = state->declaration->subject;
  const Term *program = elab_program(&state->elaborator, NULL, subject);
  if (!program) return;
  Distribution distribution = distribution_of_program(&state->theory, program, 1);
  const char *table = distribution_table(&state->arena, &distribution, EVAL_ROWS);
  if (distribution.problem)
    diagnose(&state->diagnostics, SEVERITY_ERROR, "eval", subject->span, "%s", table);
  else
    diagnose(&state->diagnostics, SEVERITY_INFORMATION, "eval", subject->span, "%s\n%s",
             distribution_summary(&state->arena, &distribution), table);
}

static void run_compute(DeclarationState *state) {
  const Node *subject = state->declaration->subject;
  const Term *term = elab_general_term(&state->elaborator, subject);
  if (term)
    diagnose(&state->diagnostics, SEVERITY_INFORMATION, "compute", subject->span, "%s",
             computation_text(&state->theory, term));
}

static void run_command(DeclarationState *state) {
  const Declaration *declaration = state->declaration;
  refuse_attributes(state);
  warn_of_division_comments(source_text(state->source), &state->diagnostics);
  if (declaration->has_header_error || state->diagnostics.error_count > 0) return;
  if (declaration->kind == DECLARATION_AXIOMS)
    find_subject(state);
  else if (declaration->kind == DECLARATION_FIND)
    find_run(&state->elaborator, declaration->subject);
  else if (declaration->kind == DECLARATION_EVAL)
    run_eval(state);
  else if (declaration->kind == DECLARATION_COMPUTE)
    run_compute(state);
  else
    elab_declaration(&state->elaborator, &state->kept.arena, declaration);
}

static void run_body(void *context) {
  DeclarationState *state = context;
  state->declaration = parse_declaration(&state->arena, source_text(state->source),
                                         &state->recorder.scope.aliases, &state->syntax_diagnostics);
  if (state->source->outline.has_obligation)
    run_proof(state);
  else
    run_command(state);
}

bool declaration_state_run_body(DeclarationState *state, Header *header) {
  if (!state->header) state->header = header_hold(header);
  return run_within_budget(state, run_body);
}

static void run_vacuity(void *context) {
  DeclarationState *state = context;
  Diagnostics reported_with_header = {.arena = &state->arena};
  state->declaration = (state->source->outline.has_obligation ? parse_header : parse_declaration)(
      &state->arena, source_text(state->source), &state->recorder.scope.aliases, &reported_with_header);
  vacuity_warn(&state->elaborator, header_claim(state->header), state->declaration);
}

bool declaration_state_run_vacuity(DeclarationState *state) {
  budget_refill(&state->budget);
  return budget_run(&state->budget, run_vacuity, state) != BUDGET_CANCELLED;
}

/* ---- Results ---- */

/* An error that only follows from a broken declaration becomes a warning, so that the real one stands out. */
static Diagnostic as_shown(DeclarationState *state, Diagnostic diagnostic) {
  if (!scope_recorder_blames_broken_name(&state->recorder, &diagnostic)) {
    diagnostic.message = scope_recorder_explain(&state->recorder, &diagnostic);
    return diagnostic;
  }
  const char *message = text_format(
      &state->arena, "not checked, because the declaration of `%s` has an error", diagnostic.subject);
  return (Diagnostic){SEVERITY_WARNING, diagnostic.span, "blocked", message, .fix = FIX_NONE};
}

static void keep_diagnostics(DeclarationState *state, size_t syntax_to_skip) {
  const Diagnostics *syntax = &state->syntax_diagnostics;
  Findings *kept = &state->kept;
  Diagnostic *items = ARENA_ARRAY(&kept->arena, Diagnostic, syntax->count + state->diagnostics.count);
  size_t count = 0;
  for (size_t i = syntax_to_skip; i < syntax->count; i++) items[count++] = syntax->items[i];
  for (size_t i = 0; i < state->diagnostics.count; i++)
    items[count++] = as_shown(state, state->diagnostics.items[i]);
  for (size_t i = 0; i < count; i++) items[i] = diagnostic_copy(&kept->arena, items[i]);
  kept->diagnostics = items;
  kept->diagnostic_count = count;
}

/* Allocate everything else of the result first: this gives the arena away. */
static Findings take_findings(DeclarationState *state, size_t syntax_to_skip) {
  keep_diagnostics(state, syntax_to_skip);
  if (state->recorder.setting.indexes) state->kept.index = index_build(state);
  scope_recorder_save(&state->recorder, &state->kept);
  Findings findings = state->kept;
  state->kept = (Findings){0};
  findings.arena.budget = NULL;
  findings.source = source_hold(state->source);
  findings.has_error = has_error(state);
  return findings;
}

typedef VECTOR(Binding) Bindings;

static void add_name(DeclarationState *state, Bindings *bindings, Namespace space, const Node *name) {
  if (!name || !name->text || name_is_qualified(name->text)) return;
  Binding binding = {.space = space, .name = text_copy(&state->kept.arena, name->text), .span = name->span};
  VECTOR_PUSH(&state->arena, bindings, binding);
}

/* The alias of an import, or the names of a declaration that failed. */
static Bindings bindings_without_entities(DeclarationState *state) {
  Bindings bindings = {0};
  const Declaration *declaration = state->declaration;
  arena_release(&state->kept.arena);
  if (declaration) add_name(state, &bindings, NAMES_OF_ALIASES, declaration->alias);
  for (size_t i = 0; declaration && i < declaration->members.count; i++) {
    const Member *member = &declaration->members.items[i];
    add_name(state, &bindings, declaration->kind == DECLARATION_TYPE ? NAMES_OF_TYPES : NAMES_OF_TERMS,
             member->name);
    for (size_t j = 0; j < member->constructors.count; j++)
      add_name(state, &bindings, NAMES_OF_TERMS, member->constructors.items[j].name);
  }
  return bindings;
}

static Bindings declared_bindings(DeclarationState *state) {
  Bindings bindings = {0};
  for (size_t i = 0; i < state->declared.count; i++) {
    Declared declared = state->declared.items[i];
    Binding binding = {.space = entity_namespace(declared.entity),
                       .name = declared.entity->name,
                       .span = declared.name_span,
                       .entity = declared.entity};
    VECTOR_PUSH(&state->arena, &bindings, binding);
  }
  return bindings;
}

/* `@public` gives away the declaration's own name, and no constructor, representation or equation. */
static void mark_private(const DeclarationState *state, Bindings bindings) {
  bool is_public = state->declaration && declaration_attribute(state->declaration, "public");
  for (size_t i = 0; i < bindings.count; i++) bindings.items[i].is_private = i > 0 || !is_public;
}

Header *declaration_state_take_header(DeclarationState *state) {
  Bindings bindings = state->declared.count > 0 ? declared_bindings(state) : bindings_without_entities(state);
  if (state->recorder.setting.is_private_file) mark_private(state, bindings);
  Header *header = ARENA_NEW(&state->kept.arena, Header);
  atomic_init(&header->references, 1);
  header->syntax_diagnostic_count = state->syntax_diagnostics.count;
  header->may_be_vacuous = state->may_be_vacuous;
  header->binding_count = bindings.count;
  header->bindings = arena_copy(&state->kept.arena, bindings.items, bindings.count * sizeof(Binding));
  for (size_t i = 0; i < bindings.count; i++) header->bindings[i].header = header;
  header->findings = take_findings(state, 0);
  return header;
}

Body *declaration_state_take_body(DeclarationState *state) {
  Body *body = ARENA_NEW(&state->kept.arena, Body);
  body->header = header_hold(state->header);
  body->fulfilment = state->fulfilment;
  body->subject = state->subject;
  body->findings = take_findings(state, state->header->syntax_diagnostic_count);
  return body;
}
