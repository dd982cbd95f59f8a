/* declaration.c: attributes, theorems, axioms and `#check`. */
#include "elab/declare/declarer.h"

#include "elab/known/opaque.h"
#include "elab/lint/lint.h"
#include "elab/print/print.h"

Kernel *declarer_keeper(Declarer *declarer) {
  uint32_t last_id = declarer->inference->kernel->last_id;
  if (declarer->keeper.last_id < last_id) declarer->keeper.last_id = last_id;
  return &declarer->keeper;
}

Entity *declare(Declarer *declarer, EntityKind kind, const char *name, Span span) {
  Arena *keep = declarer->keeper.arena;
  Entity *entity = ARENA_NEW(keep, Entity);
  *entity = (Entity){.kind = kind, .name = text_copy(keep, name)};
  entity->is_internal = declaration_attribute(declarer->declaration, "internal") != NULL;
  VECTOR_PUSH(keep, &declarer->declared, (Declared){entity, span});
  return entity;
}

Entity *declare_constant(Declarer *declarer, EntityKind kind, const Constant *constant, Span span) {
  Entity *entity = declare(declarer, kind, constant->name, span);
  entity->constant = constant;
  if (declarer->hint)
    entity->hint_keys[0] = hint_key(declarer->keeper.arena, declarer->hint->index, constant);
  mention_entity(declarer->inference->elaborator, span, entity);
  return entity;
}

Refusal declarer_define(Declarer *declarer, size_t count, const FunctionSpec *specs,
                        const Constant **constants) {
  bool is_opaque = declaration_attribute(declarer->declaration, "opaque");
  return (is_opaque ? define_opaque_functions : define_functions)(declarer_keeper(declarer), count, specs,
                                                                  constants);
}

void declare_defining_theorems(Declarer *declarer) {
  for (size_t i = 0, count = declarer->declared.count; i < count; i++) {
    Declared declared = declarer->declared.items[i];
    const Constant *constant = declared.entity->constant;
    if (!constant || !constant->definition) continue;
    const char *name = defining_theorem_name(declarer->inference->arena, constant);
    Entity *entity = declare(declarer, ENTITY_THEOREM, name, declared.name_span);
    entity->theorem = theorem_definition(declarer_keeper(declarer), constant);
    entity->is_internal = true;
  }
}

/* ---- Attributes ---- */

static const char *objection_to_opaque(const Declaration *declaration) {
  if (declaration->kind != DECLARATION_DEF || declaration_attribute(declaration, "abstract"))
    return "marks a `def`";
  return declaration_attribute(declaration, "simp")
             ? "keeps a definition folded, and `@simp` unfolds it; use one of them"
             : NULL;
}

static const char *objection_to_inductive(const Declaration *declaration) {
  if (declaration->kind != DECLARATION_DEF || declaration_attribute(declaration, "abstract"))
    return "marks a `def`";
  return declaration->proof ? "takes no proof: its rules hold by definition" : NULL;
}

static const char *objection_to_hint(Declarer *declarer, const Node *attribute) {
  Arena *arena = declarer->inference->arena;
  const Declaration *declaration = declarer->declaration;
  const HintAttribute *hint = hint_attribute(attribute->text);
  if (!hint)
    return text_format(arena, "is not an attribute; there are %s, `@opaque` and `@inductive`",
                       hint_attribute_names(arena));
  if (!hint->joins_any && declarer->hint &&
      !(hint != declarer->hint && hint->combines && declarer->hint->combines))
    return "is a second hint, and a declaration takes one";
  if (!hint->joins_any) declarer->hint = hint;
  /* `@step` has always been accepted from users. */
  if (!hint->summary && !hint->marks_definitions && !declarer->inference->theory->scope->is_library)
    return "is for the library only";
  if (!hint->summary)
    inference_warn(declarer->inference, FIX_NONE, attribute->span,
                   "`@%s` is for the library only; a lemma of yours takes `@simp`, `@rule` or `@fact`",
                   hint->name);
  if (declaration->kind == DECLARATION_THEOREM || declaration->kind == DECLARATION_AXIOM) return NULL;
  if (!hint->marks_definitions) return "marks a theorem";
  bool is_definition = declaration->kind == DECLARATION_DEF || declaration->kind == DECLARATION_PROGRAM;
  return is_definition ? NULL : "marks a theorem or a definition";
}

static const char *objection_to_attribute(Declarer *declarer, const Node *attribute) {
  DeclarationKind kind = declarer->declaration->kind;
  bool is_abstract = text_equal(attribute->text, "abstract");
  if (is_abstract || text_equal(attribute->text, "subset")) {
    if (!declarer->inference->theory->scope->is_library) return "is for the library only";
    if (kind == DECLARATION_TYPE || (is_abstract && kind == DECLARATION_DEF)) return NULL;
    return is_abstract ? "marks a `type` or a `def`" : "marks a `type`";
  }
  if (text_equal(attribute->text, "internal") || text_equal(attribute->text, "public"))
    return declarer->inference->theory->scope->is_library ? NULL : "is for the library only";
  if (text_equal(attribute->text, "opaque")) return objection_to_opaque(declarer->declaration);
  if (text_equal(attribute->text, "inductive")) return objection_to_inductive(declarer->declaration);
  return objection_to_hint(declarer, attribute);
}

static void check_attributes(Declarer *declarer) {
  for (size_t i = 0; i < declarer->declaration->attributes.count; i++) {
    const Node *attribute = declarer->declaration->attributes.items[i];
    const char *objection = objection_to_attribute(declarer, attribute);
    if (objection)
      inference_fail(declarer->inference, "bad-attribute", attribute->span, "`@%s` %s", attribute->text,
                     objection);
  }
}

/* ---- Theorems and axioms ---- */

void file_as_hint(Declarer *declarer, Entity *entity, const Term *statement) {
  for (size_t i = 0; i < declarer->declaration->attributes.count; i++) {
    const Node *attribute = declarer->declaration->attributes.items[i];
    const HintAttribute *hint = hint_attribute(attribute->text);
    if (hint && !hint_file_theorem(declarer->inference->theory, declarer->keeper.arena, hint->name, statement,
                                   entity))
      inference_fail(declarer->inference, "bad-attribute", attribute->span, "%s", hint->objection);
  }
}

static void declare_theorem(Declarer *declarer) {
  Inference *inference = declarer->inference;
  Arena *keep = declarer->keeper.arena;
  const Member *member = &declarer->declaration->members.items[0];
  Statement written = statement_read(inference, &member->parameters, member->body);
  const Term *statement = inference_solve(inference) ? statement_build(inference, &written) : NULL;
  const Promise *promise = promise_make(declarer_keeper(declarer), statement);
  if (!promise) {
    inference_fail(inference, "bad-definition", member->name->span, "the kernel refuses this statement");
    return;
  }
  bool is_axiom = declarer->declaration->kind == DECLARATION_AXIOM;
  Entity *entity =
      declare(declarer, is_axiom ? ENTITY_AXIOM : ENTITY_THEOREM, member->name->text, member->name->span);
  Parameters binders = {0};
  statement_add_binders(keep, &written, &binders);
  entity->promise = promise;
  entity->parameter_count = binders.count;
  entity->parameters = binders.items;
  file_as_hint(declarer, entity, statement);
  if (inference->failed) return;
  mention_entity(inference->elaborator, member->name->span, entity);
  if (is_axiom && !inference->theory->scope->is_library)
    diagnose(inference->elaborator->diagnostics, SEVERITY_WARNING, "axiom", member->name->span,
             "`%s` is assumed without proof; every theorem that rests on it is only admitted", entity->name);
}

/* ---- `#check` ---- */

static const Term *elaborate_subject(Inference *inference, const Node *node) {
  PreTerm *term = read_term(inference, node, NULL);
  inference_solve(inference);
  return build_whole(inference, term);
}

static void report(Declarer *declarer, const char *text) {
  diagnose(declarer->inference->elaborator->diagnostics, SEVERITY_INFORMATION, "check",
           declarer->declaration->subject->span, "%s", text);
}

static void run_check(Declarer *declarer) {
  Inference *inference = declarer->inference;
  Theory *theory = inference->theory;
  const Node *subject = declarer->declaration->subject;
  const Entity *entity =
      subject->kind == NODE_NAME ? theory->scope->find(theory->scope, NAMES_OF_TERMS, subject->text) : NULL;
  if (entity) {
    mention_entity(inference->elaborator, subject->span, entity);
    report(declarer, print_entity(theory, entity, PRINT_WIDTH));
    return;
  }
  const Term *term = elaborate_subject(inference, subject);
  if (term)
    report(declarer, text_format(inference->arena, "%s : %s", print_exactly(theory, term, PRINT_WIDTH),
                                 print_type(theory, term->type)));
}

static void dispatch(Declarer *declarer) {
  switch (declarer->declaration->kind) {
  case DECLARATION_PROGRAM:
    (declarer->declaration->members.count > 1 ? declare_program_group : declare_program)(declarer);
    break;
  case DECLARATION_DEF:
    (declaration_attribute(declarer->declaration, "inductive") ? declare_inductive
                                                               : declare_functions)(declarer);
    break;
  case DECLARATION_TYPE: declare_types(declarer); break;
  case DECLARATION_THEOREM:
  case DECLARATION_AXIOM: declare_theorem(declarer); break;
  case DECLARATION_CHECK: run_check(declarer); break;
  default: break;
  }
}

DeclaredNames elab_declaration(Elaborator *elaborator, Arena *keep, const Declaration *declaration) {
  if (declaration->has_header_error) return (DeclaredNames){0};
  Inference inference = inference_start(elaborator, NULL, LEFTOVER_GENERALISE);
  Kernel keeper = {.arena = keep, .basis = inference.kernel->basis};
  Declarer declarer = {.inference = &inference, .declaration = declaration, .keeper = keeper};
  check_attributes(&declarer);
  if (!inference.failed) dispatch(&declarer);
  lint_declaration(&inference, declaration);
  inference_publish_mentions(&inference);
  return inference.failed ? (DeclaredNames){0} : declarer.declared;
}
