#include "document/study.h"

#include "document/editor/index.h"
#include "eval/computation.h"
#include "eval/distribution.h"
#include "syntax/division_comment.h"
#include "syntax/parse.h"
#include "tactic/proof/find.h"
#include "tactic/vacuity/vacuity.h"

enum { QUERY_LITTER_BYTES = 4 << 20, EVAL_ROWS = 24 };

/* Keeps only the arena, the view and the memory of steps. */
static void prepare(Study *study, Source *source, bool wants_mentions, const atomic_bool *cancelled) {
  const Setting *setting = &study->view.setting;
  *study = (Study){.arena = study->arena,
                   .view = study->view,
                   .memory = study->memory,
                   .bytes_after_run = study->bytes_after_run};
  study->source = source_hold(source);
  study->budget = budget_make(setting->budget_factor, cancelled);
  study->arena.budget = study->kept.arena.budget = &study->budget;
  study->kernel = (Kernel){.arena = &study->arena, .basis = setting->library->basis};
  study->theory.kernel = &study->kernel;
  study->theory.scope = &study->view.scope;
  study->syntax_diagnostics.arena = study->diagnostics.arena = &study->arena;
  study->elaborator = (Elaborator){.theory = &study->theory,
                                   .diagnostics = &study->diagnostics,
                                   .mentions = wants_mentions || setting->indexes ? &study->mentions : NULL};
  study->may_be_kept = wants_mentions;
}

Study *study_create(Setting setting, Source *source, bool wants_mentions, const atomic_bool *cancelled) {
  Study *study = HEAP_NEW(Study);
  table_hold(setting.table);
  study->view = view_make(&study->arena, setting);
  prepare(study, source, wants_mentions, cancelled);
  return study;
}

/* Which errors become warnings depends on the broken names that this very version has asked for. */
bool study_restart(Study *study, Source *source, const atomic_bool *cancelled) {
  if (!study->memory.start || view_has_broken_name(&study->view)) return false;
  Header *header = study->header;
  arena_release(&study->kept.arena);
  source_release(study->source);
  view_forget_since(&study->view, study->questions_after_run);
  prepare(study, source, true, cancelled);
  study->header = header;
  return true;
}

void study_destroy(Study *study) {
  if (!study) return;
  arena_release(&study->kept.arena);
  arena_release(&study->arena);
  header_release(study->header);
  source_release(study->source);
  table_release(study->view.setting.table);
  free(study);
}

bool study_is_worn(const Study *study) {
  return study->arena.total > 2 * study->bytes_after_run + QUERY_LITTER_BYTES;
}

/* ---- Running ---- */

static Span place_to_blame(const Study *study) {
  const Outline *outline = &study->source->outline;
  return outline->name_span.end > outline->name_span.start ? outline->name_span : outline->keyword_span;
}

static bool has_error(const Study *study) {
  return study->syntax_diagnostics.error_count + study->diagnostics.error_count > 0;
}

static bool run_within_budget(Study *study, BudgetTask *task) {
  BudgetStop stop = budget_run(&study->budget, task, study);
  if (stop != BUDGET_FINISHED)
    diagnose(&study->diagnostics, SEVERITY_ERROR, "limit", place_to_blame(study), "%s", budget_explain(stop));
  if (study->budget.memory_used > study->bytes_after_run) study->bytes_after_run = study->budget.memory_used;
  study->questions_after_run = study->view.questions.count;
  return stop != BUDGET_CANCELLED;
}

static void refuse_attributes(Study *study) {
  const Nodes *attributes = &study->declaration->attributes;
  bool marks_private_file = study->declaration->kind == DECLARATION_LIBRARY && attributes->count == 1 &&
                            text_equal(attributes->items[0]->text, "private");
  if (attributes->count > 0 && !marks_private_file && !has_error(study))
    diagnose(&study->diagnostics, SEVERITY_ERROR, "attribute", attributes->items[0]->span,
             "`@%s` must stand before a definition or a theorem", attributes->items[0]->text);
}

static void run_header(void *context) {
  Study *study = context;
  DeclarationKind kind = study->source->outline.kind;
  if (declaration_is_command(kind)) return;
  study->declaration = (study->source->outline.has_obligation ? parse_header : parse_declaration)(
      &study->arena, source_text(study->source), &study->syntax_diagnostics);
  warn_of_division_comments(source_text(study->source), &study->diagnostics);
  if (kind == DECLARATION_NONE || kind == DECLARATION_LIBRARY || kind == DECLARATION_IMPORT)
    refuse_attributes(study);
  else if (!study->declaration->has_header_error)
    study->declared = elab_declaration(&study->elaborator, &study->kept.arena, study->declaration);
  if ((kind == DECLARATION_THEOREM || kind == DECLARATION_AXIOM) && study->declared.count > 0 &&
      !study->view.scope.is_library)
    study->may_be_vacuous = vacuity_is_possible(&study->theory, study->declared.items[0].entity);
}

bool study_run_header(Study *study) {
  return run_within_budget(study, run_header);
}

static void run_proof(Study *study) {
  const Entity *theorem = header_claim(study->header);
  const ProofSyntax *proof = study->declaration->proof;
  if (!theorem) return;
  study->run =
      proof_run(&study->elaborator, theorem, study->declaration, study->may_be_kept ? &study->memory : NULL);
  if (!proof && study->declaration->kind == DECLARATION_THEOREM) return;
  if (study->elaborator.mentions) study->made_up_names = proof_resolve_names(study->run);
  if (has_error(study) || (proof && proof->has_error) || proof_has_sorry(study->run)) return;
  budget_refill(&study->budget);
  study->fulfilment =
      promise_fulfil(&study->kernel, &study->kept.arena, theorem->promise, proof_theorem(study->run));
  if (!study->fulfilment)
    diagnose(&study->diagnostics, SEVERITY_ERROR, "kernel-refused", place_to_blame(study),
             "the steps ran, but the kernel did not get a proof of this statement from them");
}

static void find_subject(Study *study) {
  const Node *name = study->declaration->subject;
  const Entity *entity = study->view.scope.find(&study->view.scope, NAMES_OF_TERMS, name->text);
  if (!entity) {
    diagnose(&study->diagnostics, SEVERITY_ERROR, "unknown-name", name->span, "unknown theorem `%s`",
             name->text);
    return;
  }
  VECTOR_PUSH(&study->arena, &study->mentions, (Mention){.span = name->span, .entity = entity});
  if (entity_statement(entity))
    study->subject = entity;
  else
    diagnose(&study->diagnostics, SEVERITY_ERROR, "type-error", name->span,
             "expected a theorem, but `%s` is a definition", name->text);
}

static void run_eval(Study *study) {
  const Node *subject = study->declaration->subject;
  const Term *program = elab_program(&study->elaborator, NULL, subject);
  if (!program) return;
  Distribution distribution = distribution_of_program(&study->theory, program, 1);
  const char *table = distribution_table(&study->arena, &distribution, EVAL_ROWS);
  if (distribution.problem)
    diagnose(&study->diagnostics, SEVERITY_ERROR, "eval", subject->span, "%s", table);
  else
    diagnose(&study->diagnostics, SEVERITY_INFORMATION, "eval", subject->span, "%s\n%s",
             distribution_summary(&study->arena, &distribution), table);
}

static void run_compute(Study *study) {
  const Node *subject = study->declaration->subject;
  const Term *term = elab_general_term(&study->elaborator, subject);
  if (term)
    diagnose(&study->diagnostics, SEVERITY_INFORMATION, "compute", subject->span, "%s",
             computation_text(&study->theory, term));
}

static void run_command(Study *study) {
  const Declaration *declaration = study->declaration;
  refuse_attributes(study);
  warn_of_division_comments(source_text(study->source), &study->diagnostics);
  if (declaration->has_header_error || study->diagnostics.error_count > 0) return;
  if (declaration->kind == DECLARATION_AXIOMS)
    find_subject(study);
  else if (declaration->kind == DECLARATION_FIND)
    find_run(&study->elaborator, declaration->subject);
  else if (declaration->kind == DECLARATION_EVAL)
    run_eval(study);
  else if (declaration->kind == DECLARATION_COMPUTE)
    run_compute(study);
  else
    elab_declaration(&study->elaborator, &study->kept.arena, declaration);
}

static void run_body(void *context) {
  Study *study = context;
  study->declaration =
      parse_declaration(&study->arena, source_text(study->source), &study->syntax_diagnostics);
  if (study->source->outline.has_obligation)
    run_proof(study);
  else
    run_command(study);
}

bool study_run_body(Study *study, Header *header) {
  if (!study->header) study->header = header_hold(header);
  return run_within_budget(study, run_body);
}

static void run_vacuity(void *context) {
  Study *study = context;
  Diagnostics reported_with_header = {.arena = &study->arena};
  study->declaration = (study->source->outline.has_obligation ? parse_header : parse_declaration)(
      &study->arena, source_text(study->source), &reported_with_header);
  vacuity_warn(&study->elaborator, header_claim(study->header), study->declaration);
}

bool study_run_vacuity(Study *study) {
  budget_refill(&study->budget);
  return budget_run(&study->budget, run_vacuity, study) != BUDGET_CANCELLED;
}

/* ---- Results ---- */

/* An error that only follows from a broken declaration becomes a warning, so that the real one stands out. */
static Diagnostic without_cascade(Study *study, Diagnostic diagnostic) {
  const char *name = view_broken_name_in(&study->view, diagnostic.message);
  if (!name || diagnostic.severity != SEVERITY_ERROR) return diagnostic;
  return (Diagnostic){
      SEVERITY_WARNING, diagnostic.span, "blocked",
      text_format(&study->arena, "not checked, because the declaration of `%s` has an error", name),
      FIX_NONE};
}

static void keep_diagnostics(Study *study, size_t syntax_to_skip) {
  const Diagnostics *syntax = &study->syntax_diagnostics;
  Findings *kept = &study->kept;
  Diagnostic *items = ARENA_ARRAY(&kept->arena, Diagnostic, syntax->count + study->diagnostics.count);
  size_t count = 0;
  for (size_t i = syntax_to_skip; i < syntax->count; i++) items[count++] = syntax->items[i];
  for (size_t i = 0; i < study->diagnostics.count; i++)
    items[count++] = without_cascade(study, study->diagnostics.items[i]);
  for (size_t i = 0; i < count; i++) items[i].message = text_copy(&kept->arena, items[i].message);
  kept->diagnostics = items;
  kept->diagnostic_count = count;
}

/* Allocate everything else of the result first: this gives the arena away. */
static Findings take_findings(Study *study, size_t syntax_to_skip) {
  keep_diagnostics(study, syntax_to_skip);
  if (study->view.setting.indexes) study->kept.index = index_build(study);
  view_record(&study->view, &study->kept);
  Findings findings = study->kept;
  study->kept = (Findings){0};
  findings.arena.budget = NULL;
  findings.source = source_hold(study->source);
  findings.has_error = has_error(study);
  return findings;
}

typedef VECTOR(Binding) Bindings;

static void add_broken(Study *study, Bindings *bindings, Namespace space, const Node *name) {
  if (!name || !name->text) return;
  Binding binding = {.space = space, .name = text_copy(&study->kept.arena, name->text), .span = name->span};
  VECTOR_PUSH(&study->arena, bindings, binding);
}

static Bindings broken_bindings(Study *study) {
  Bindings bindings = {0};
  const Declaration *declaration = study->declaration;
  arena_release(&study->kept.arena);
  for (size_t i = 0; declaration && i < declaration->members.count; i++) {
    const Member *member = &declaration->members.items[i];
    add_broken(study, &bindings, declaration->kind == DECLARATION_TYPE ? NAMES_OF_TYPES : NAMES_OF_TERMS,
               member->name);
    for (size_t j = 0; j < member->constructors.count; j++)
      add_broken(study, &bindings, NAMES_OF_TERMS, member->constructors.items[j].name);
  }
  return bindings;
}

static Bindings declared_bindings(Study *study) {
  Bindings bindings = {0};
  for (size_t i = 0; i < study->declared.count; i++) {
    Declared declared = study->declared.items[i];
    Binding binding = {.space = entity_namespace(declared.entity),
                       .name = declared.entity->name,
                       .span = declared.name_span,
                       .entity = declared.entity};
    VECTOR_PUSH(&study->arena, &bindings, binding);
  }
  return bindings;
}

/* `@public` gives away the declaration's own name, and no constructor, representation or equation. */
static void mark_private(const Study *study, Bindings bindings) {
  bool is_public = study->declaration && declaration_attribute(study->declaration, "public");
  for (size_t i = 0; i < bindings.count; i++) bindings.items[i].is_private = i > 0 || !is_public;
}

Header *study_take_header(Study *study) {
  Bindings bindings = study->declared.count > 0 ? declared_bindings(study) : broken_bindings(study);
  if (study->view.setting.is_private_file) mark_private(study, bindings);
  Header *header = ARENA_NEW(&study->kept.arena, Header);
  atomic_init(&header->holders, 1);
  header->syntax_diagnostic_count = study->syntax_diagnostics.count;
  header->may_be_vacuous = study->may_be_vacuous;
  header->binding_count = bindings.count;
  header->bindings = arena_copy(&study->kept.arena, bindings.items, bindings.count * sizeof(Binding));
  for (size_t i = 0; i < bindings.count; i++) header->bindings[i].header = header;
  header->findings = take_findings(study, 0);
  return header;
}

Body *study_take_body(Study *study) {
  Body *body = ARENA_NEW(&study->kept.arena, Body);
  body->header = header_hold(study->header);
  body->fulfilment = study->fulfilment;
  body->subject = study->subject;
  body->findings = take_findings(study, study->header->syntax_diagnostic_count);
  return body;
}
