/* The writer's own checks, and that what the loader gives is what the kernel would have built. */
#include "kernel_fixture.h"

#include "document/scope/library.h"
#include "kernel/image_write.h"

static Standing proved_claim(void) {
  const Promise *promise = promise_make(KERNEL, sketch("(= 1 1)"));
  return (Standing){promise, promise_fulfil(KERNEL, ARENA, promise, theorem_refl(KERNEL, sketch("1"))),
                    false};
}

static bool can_hold(Standing claim, const Theorem *theorem) {
  ImageWriter *writer = image_start(KERNEL, 1, &claim);
  return image_finish(writer, image_theorem(writer, theorem)).count > 0;
}

static void a_stored_theorem_is_closed_and_rests_on_the_claims(void) {
  Standing claim = proved_claim();
  const Theorem *granted = theorem_cite(KERNEL, claim.promise);
  const Theorem *stray = theorem_cite(KERNEL, promise_make(KERNEL, sketch("(= 1 1)")));
  assert_true(can_hold(claim, theorem_trans(KERNEL, granted, theorem_cite(KERNEL, claim.promise))));
  assert_false(can_hold(claim, stray));
  assert_false(can_hold(claim, theorem_trans(KERNEL, granted, stray)));
  assert_false(can_hold(claim, theorem_trans(KERNEL, stray, granted)));
  assert_false(can_hold(claim, theorem_assume(KERNEL, sketch("false"))));
  assert_false(can_hold(claim, theorem_refl(KERNEL, sketch("m"))));
}

static void each_claim_is_proved_from_earlier_ones(void) {
  Standing first = proved_claim();
  const Promise *second = promise_make(KERNEL, sketch("(= 1 1)"));
  const Fulfilment *by_first = promise_fulfil(KERNEL, ARENA, second, theorem_cite(KERNEL, first.promise));
  assert_non_null(image_start(KERNEL, 2, (Standing[]){first, {second, by_first, false}}));
  assert_null(image_start(KERNEL, 1, (Standing[]){{second, by_first, true}}));
  assert_null(image_start(KERNEL, 2, (Standing[]){{first.promise, NULL, true}, {second, by_first, true}}));
}

/* ---- The loaded library ---- */

static const Type *remade_type(Kernel *kernel, const Type *type) {
  Types arguments = {0};
  for (uint32_t i = 0; type->former && i < type->former->arity; i++)
    VECTOR_PUSH(ARENA, &arguments, remade_type(kernel, type->arguments[i]));
  const Type *remade =
      type->former ? type_apply(kernel, type->former, arguments.items) : type_variable(kernel, type->name);
  assert_true(type_equal(remade, type) && remade->size == type->size);
  assert_true(remade->has_variable == type->has_variable && !type->has_unknown);
  return remade;
}

/* Through the functions that check types. `bound` has a variable for each binder around the term. */
static const Term *remade_term(Kernel *kernel, const Term *term, Terms *bound) {
  switch ((TermKind)term->kind) {
  case TERM_BOUND: return term->index < bound->count ? bound->items[bound->count - 1 - term->index] : NULL;
  case TERM_CONSTANT: return term_constant(kernel, term->constant, remade_type(kernel, term->type));
  case TERM_NUMERAL: return term_numeral(kernel, term->number, remade_type(kernel, term->type));
  case TERM_NAME: return term_name_literal(kernel, term->name);
  case TERM_APPLY:
    return term_apply(kernel, remade_term(kernel, term->function, bound),
                      remade_term(kernel, term->argument, bound));
  case TERM_LAMBDA: break;
  case TERM_VARIABLE: return NULL;
  }
  const Term *variable = term_variable(kernel, term->name, remade_type(kernel, type_domain(term->type)));
  VECTOR_PUSH(ARENA, bound, variable);
  const Term *body = remade_term(kernel, term->body, bound);
  bound->count--;
  return term_lambda(kernel, variable, body);
}

static void assert_same_summaries(const Term *loaded, const Term *remade) {
  assert_true(loaded->hash == remade->hash && loaded->size == remade->size && loaded->depth == remade->depth);
  assert_true(loaded->loose == remade->loose && loaded->newest == 0 && !loaded->has_unknown);
  assert_true(loaded->has_type_variable == remade->has_type_variable &&
              type_equal(loaded->type, remade->type));
  if (loaded->kind == TERM_LAMBDA) assert_same_summaries(loaded->body, remade->body);
  if (loaded->kind != TERM_APPLY) return;
  assert_same_summaries(loaded->function, remade->function);
  assert_same_summaries(loaded->argument, remade->argument);
}

static size_t check_loaded(Kernel *kernel, const Term *term) {
  if (!term) return 0;
  const Term *remade = remade_term(kernel, term, &(Terms){0});
  assert_true(term_equal(kernel, remade, term));
  assert_same_summaries(term, remade);
  return 1;
}

static void every_loaded_term_is_well_typed_and_normal(void) {
  Library library = {0};
  library_load(&library);
  Kernel kernel = {.arena = ARENA, .basis = library.basis};
  size_t checked = 0;
  for (Law law = 0; law < LAW_COUNT; law++)
    check_loaded(&kernel, theorem_conclusion(theorem_law(&kernel, law)));
  for (size_t i = 0; i < library.index.count; i++) {
    const Entity *entity = &library.index.names[i].entity;
    checked += check_loaded(&kernel, theorem_conclusion(entity->theorem));
    checked += check_loaded(&kernel, theorem_conclusion(theorem_definition(&kernel, entity->constant)));
    checked += check_loaded(&kernel, theorem_conclusion(theorem_induction(&kernel, entity->former)));
  }
  assert_true(checked > library.index.count / 2);
  arena_release(&library.arena);
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(a_stored_theorem_is_closed_and_rests_on_the_claims),
      KERNEL_TEST(each_claim_is_proved_from_earlier_ones),
      KERNEL_TEST(every_loaded_term_is_well_typed_and_normal),
  };
  return kernel_tests_run("kernel_image", tests, ARRAY_LENGTH(tests));
}
