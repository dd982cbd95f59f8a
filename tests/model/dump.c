/* Prints kernel terms as JSON, for the model to read: those of the library, or those that a file declares.
 *
 *   type  "'a" | [former, arguments...]
 *   term  ["bound", index] | ["constant", name, type] | ["numeral", text] | ["name", text]
 *         | ["apply", function, argument] | ["lambda", name, type, body]
 *
 * There is one object a line: each statement, each type, and each constant that is declared or used.
 * Of the library's theorems, only the rules of the model are printed. */
#include "document/schedule/run.h"
#include "document/workspace/document.h"

#include "kernel/image.h"

#include <stdio.h>

typedef struct Dump {
  Arena arena;
  Map seen;
  VECTOR(const Constant *) constants;
} Dump;

static void print_text(const char *text) {
  putchar('"');
  for (; text && *text; text++) printf(*text == '"' || *text == '\\' ? "\\%c" : "%c", *text);
  putchar('"');
}

static void print_type(const Type *type) {
  if (!type->former) {
    print_text(type->name);
    return;
  }
  putchar('[');
  print_text(type_is(type, TYPE_FUNCTION) ? "->" : type->former->name);
  for (size_t i = 0; i < type->former->arity; i++) {
    putchar(',');
    print_type(type->arguments[i]);
  }
  putchar(']');
}

static void print_use(Dump *dump, const Constant *constant, const Type *type) {
  if (map_add(&dump->arena, &dump->seen, constant, 0)) VECTOR_PUSH(&dump->arena, &dump->constants, constant);
  printf("[\"constant\",");
  print_text(constant->name);
  putchar(',');
  print_type(type);
  putchar(']');
}

static void print_term(Dump *dump, const Term *term) {
  switch (term->kind) {
  case TERM_CONSTANT: print_use(dump, term->constant, term->type); return;
  case TERM_BOUND: printf("[\"bound\",%u", term->index); break;
  case TERM_NUMERAL: printf("[\"numeral\",\"%s\"", number_text(&dump->arena, term->number)); break;
  case TERM_NAME:
    printf("[\"name\",");
    print_text(term->name);
    break;
  case TERM_APPLY:
    printf("[\"apply\",");
    print_term(dump, term->function);
    putchar(',');
    print_term(dump, term->argument);
    break;
  case TERM_LAMBDA:
    printf("[\"lambda\",");
    print_text(term->name);
    putchar(',');
    print_type(type_domain(term->type));
    putchar(',');
    print_term(dump, term->body);
    break;
  default: abort(); /* Statements and definitions are closed. */
  }
  putchar(']');
}

static void open_line(const char *kind, const char *name) {
  printf("{\"kind\":\"%s\",\"name\":", kind);
  print_text(name);
}

static void print_former(Dump *dump, const TypeFormer *former) {
  open_line("type", former->name);
  printf(",\"constructors\":[");
  for (size_t i = 0; i < former->constructor_count; i++) {
    if (i > 0) putchar(',');
    print_use(dump, former->constructors[i], former->constructors[i]->type);
  }
  puts("]}");
}

static void print_constant(Dump *dump, const Constant *constant) {
  static const char *const KINDS[] = {[CONSTANT_ABSTRACT] = "abstract",
                                      [CONSTANT_CONSTRUCTOR] = "constructor",
                                      [CONSTANT_CASES] = "cases",
                                      [CONSTANT_DEFINED] = "defined"};
  /* A program with a constructor in it cannot be run without the coercion, which is opaque. */
  if (constant->definition && strstr(constant->name, ".coercion")) constant = constant->definition;
  open_line(constant->builtin ? "builtin" : KINDS[constant->kind], constant->name);
  printf(",\"arity\":%u,\"type\":", constant->arity);
  print_type(constant->type);
  if (constant->body) {
    printf(",\"body\":");
    print_term(dump, constant->body);
  }
  puts("}");
}

static void print_entity(Dump *dump, const Entity *entity) {
  if (entity->kind == ENTITY_TYPE) {
    print_former(dump, entity->former);
  } else if (entity->kind == ENTITY_AXIOM || entity->kind == ENTITY_THEOREM) {
    open_line(entity->kind == ENTITY_AXIOM ? "axiom" : "theorem", entity->name);
    printf(",\"statement\":");
    print_term(dump,
               entity->promise ? promise_statement(entity->promise) : theorem_conclusion(entity->theorem));
    puts("}");
  } else if (map_add(&dump->arena, &dump->seen, entity->constant, 0)) {
    VECTOR_PUSH(&dump->arena, &dump->constants, entity->constant);
  }
}

static void print_constants(Dump *dump) {
  for (size_t i = 0; i < dump->constants.count; i++) print_constant(dump, dump->constants.items[i]);
}

static void print_library(Dump *dump) {
  const Basis *basis;
  const LibraryIndex *index = image_load(&dump->arena, &basis);
  for (size_t i = 0; i < index->count; i++) {
    const LibraryName *name = &index->names[i];
    bool is_rule = text_starts_with(name->file, "model/rules/");
    if (is_rule || name->entity.kind != ENTITY_THEOREM) print_entity(dump, &name->entity);
  }
  print_constants(dump);
}

/* Reads the headers, and runs no proof. */
static bool print_file(Dump *dump, const char *path) {
  AmyWorkspace *workspace = amy_workspace_create(1);
  const char *problem = NULL;
  AmyDocument *document = amy_document_load(workspace, path, NULL, &problem);
  if (document) {
    workspace_check_headers(workspace);
    for (size_t i = 0; i < document->scope.table->bindings.count; i++) {
      const Entity *entity = document->scope.table->bindings.items[i]->entity;
      if (entity) print_entity(dump, entity);
    }
    print_constants(dump);
  } else {
    (void)fprintf(stderr, "%s: %s\n", path, problem);
  }
  amy_workspace_destroy(workspace);
  return !problem;
}

int main(int count, char **arguments) {
  Budget budget = budget_make(1, NULL);
  Dump dump = {.arena = {.budget = &budget}};
  bool succeeded = true;
  if (count > 1)
    succeeded = print_file(&dump, arguments[1]);
  else
    print_library(&dump);
  arena_release(&dump.arena);
  return succeeded ? 0 : 1;
}
