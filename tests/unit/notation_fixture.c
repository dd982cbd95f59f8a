#include "tests/unit/notation_fixture.h"

#include "elab/declare/declaration.h"
#include "kernel/basis.h"
#include "syntax/outline.h"
#include "syntax/parse.h"

static const char DISTRIBUTIONS[] = "@abstract type dist 'a\n"
                                    "@abstract def Dirac : 'a -> dist 'a\n"
                                    "@abstract def Ber : real -> dist bool\n"
                                    "@abstract def Unif : int -> dist int\n";

/* The model defines these, and their notation needs only their types. */
static const char CONNECTIVES[] = "@abstract type algebra 'a\n"
                                  "@abstract type prop\n"
                                  "@abstract type outcome\n"
                                  "@abstract def entails : prop -> prop -> bool\n"
                                  "@abstract def pure : bool -> prop\n"
                                  "@abstract def conj : prop -> prop -> prop\n"
                                  "@abstract def disj : prop -> prop -> prop\n"
                                  "@abstract def impl : prop -> prop -> prop\n"
                                  "@abstract def for_all : ('a -> prop) -> prop\n"
                                  "@abstract def there_exists : ('a -> prop) -> prop\n"
                                  "@abstract def sep : prop -> prop -> prop\n"
                                  "@abstract def wand : prop -> prop -> prop\n"
                                  "@abstract def persistently : prop -> prop\n"
                                  "@abstract def update : prop -> prop\n"
                                  "@abstract def frameable : prop -> prop\n"
                                  "@abstract def distributed : rv 'a -> dist 'a -> prop\n"
                                  "@abstract def points_to : rv loc -> rv val -> prop\n"
                                  "@abstract def own : algebra 'a -> rv int -> rv 'a -> prop\n"
                                  "@abstract def conditioned : dist 'a -> ('a -> prop) -> prop\n"
                                  "@abstract def weakest_pre : rv expr -> (rv val -> prop) -> prop\n"
                                  "@abstract def error : rv real -> prop\n"
                                  "@abstract def points_to_all : rv (list (loc * val)) -> prop\n";

/* What arrays are defined from. */
static const char ARRAYS[] = "@abstract def array_value : list loc -> val\n"
                             "@abstract def zip : list 'a -> list 'b -> list ('a * 'b)\n"
                             "@abstract def map : ('a -> 'b) -> list 'a -> list 'b\n"
                             "@abstract def length : list 'a -> int\n";

static const Entity *find_in_library(Scope *scope, Namespace space, const char *name) {
  return text_map_get(&((Bench *)scope)->library[space], name);
}

static const Entity *find(Scope *scope, Namespace space, const char *name) {
  const Entity *entity = text_map_get(&((Bench *)scope)->declared[space], name);
  return entity ? entity : find_in_library(scope, space, name);
}

Entities bench_hints(Scope *scope, Arena *arena, const char *key) {
  Entities all = ((Bench *)scope)->hinted;
  Entities found = {0};
  for (size_t i = 0; i < all.count; i++)
    if (text_equal(all.items[i]->hint_keys[0], key)) VECTOR_PUSH(arena, &found, all.items[i]);
  return found;
}

void bench_assert_no_error(const Bench *bench, const char *text) {
  for (size_t i = 0; i < bench->diagnostics.count; i++)
    if (bench->diagnostics.items[i].severity == SEVERITY_ERROR)
      fail_msg("%.200s: %s", text, bench->diagnostics.items[i].message);
}

const Entity *bench_declare(Bench *bench, const char *declaration) {
  Arena work = {.budget = &bench->budget};
  Kernel kernel = {.arena = &work, .basis = bench->kernel.basis};
  Theory theory = {.kernel = &kernel, .scope = &bench->scope};
  Elaborator elaborator = {.theory = &theory, .diagnostics = &bench->diagnostics};
  const Declaration *tree =
      parse_header(&work, slice_of(text_copy(&work, declaration)), NULL, &bench->diagnostics);
  DeclaredNames names = elab_declaration(&elaborator, &bench->arena, tree);
  arena_release(&work);
  bench_assert_no_error(bench, declaration);
  TextMap *spaces = bench->scope.is_library ? bench->library : bench->declared;
  for (size_t i = 0; i < names.count; i++) {
    const Entity *entity = names.items[i].entity;
    text_map_put(&bench->arena, &spaces[entity->kind == ENTITY_TYPE ? NAMES_OF_TYPES : NAMES_OF_TERMS],
                 entity->name, entity);
    if (entity->hint_keys[0] && !bench->scope.is_library) VECTOR_PUSH(&bench->arena, &bench->hinted, entity);
  }
  return names.count > 0 ? names.items[0].entity : NULL;
}

void bench_declare_file(Bench *bench, Slice file) {
  for (uint32_t start = 0; start < file.length;) {
    Outline outline = outline_declaration(file, start);
    if (outline.kind >= DECLARATION_PROGRAM && outline.kind != DECLARATION_THEOREM)
      bench_declare(bench, text_from_bytes(&bench->arena, file.bytes + start, outline.length));
    start += outline.length;
  }
}

const Node *bench_parse(Bench *bench, const char *term) {
  const Node *node = parse_term_text(&bench->arena, slice_of(term), NULL, &bench->diagnostics);
  bench_assert_no_error(bench, term);
  return node;
}

const Type *bench_type(Bench *bench, const char *text) {
  return elab_type(&bench->elaborator, bench_parse(bench, text), true);
}

const Term *bench_add_local(Bench *bench, const char *name, const Term *term) {
  Local local = {name, term, bench->locals};
  bench->locals = arena_copy(&bench->arena, &local, sizeof local);
  return term;
}

void bench_add_variables(Bench *bench, const char *const variables[][2], size_t count) {
  for (size_t i = 0; i < count; i++)
    bench_add_local(bench, variables[i][0],
                    term_variable(&bench->kernel, variables[i][0], bench_type(bench, variables[i][1])));
}

int bench_make_empty(void **state) {
  Bench *bench = *state = test_calloc(1, sizeof(Bench));
  bench->scope =
      (Scope){.find = find, .find_in_library = find_in_library, .hints = bench_hints, .is_library = true};
  bench->budget = budget_make(1, NULL);
  bench->arena.budget = &bench->budget;
  bench->kernel.arena = &bench->arena;
  bench->theory = (Theory){.kernel = &bench->kernel, .scope = &bench->scope};
  bench->diagnostics.arena = &bench->arena;
  bench->elaborator = (Elaborator){.theory = &bench->theory, .diagnostics = &bench->diagnostics};
  basis_create(&bench->kernel);
  return 0;
}

int bench_make(void **state) {
  bench_make_empty(state);
  Bench *bench = *state;
  bench_declare_file(bench, syntax_read_file(&bench->arena, "core/library/basics/data.amy"));
  bench_declare_file(bench, slice_of("@abstract type loc\n"));
  bench_declare_file(bench, syntax_read_file(&bench->arena, "core/library/programs/language.amy"));
  bench_declare_file(bench, slice_of(DISTRIBUTIONS));
  bench_declare_file(bench, slice_of(CONNECTIVES));
  bench_declare_file(bench, slice_of(ARRAYS));
  bench_declare_file(bench, syntax_read_file(&bench->arena, "core/library/assertions/assertion.amy"));
  return 0;
}

int bench_free(void **state) {
  Bench *bench = *state;
  arena_release(&bench->arena);
  test_free(bench);
  return 0;
}
