/* ownership.c: the cells that `L |-> V`, `A |->* Xs` and `points_to_slice` claim in one row. */
#include "eval/search.h"

#include "eval/constructor.h"

bool claim_is_of_array(const Search *search, const Value *claim) {
  return claim_is(search, claim, KNOWN_points_to_array, 3) ||
         claim_is(search, claim, KNOWN_points_to_slice, 4);
}

bool claim_is_of_cells(const Search *search, const Value *claim) {
  return claim_is(search, claim, KNOWN_points_to, 2) || claim_is_of_array(search, claim);
}

const Value *claim_owner(Search *search, const Row *row, const Value *claim) {
  return row_value(search, row, claim->parts[claim_is_of_array(search, claim)]);
}

const char *claim_owner_text(Search *search, const Value *claim) {
  return claim_argument_text(search, claim, claim_is_of_array(search, claim));
}

bool claim_positions(Search *search, const Row *row, const Value *claim, int64_t *first, int64_t *end) {
  Values contents = {0};
  if (!claim_contents(search, row, claim, &contents)) return false;
  const Value *start = claim_is(search, claim, KNOWN_points_to_slice, 4)
                           ? row_value(search, row, claim->parts[2])
                           : value_integer(&search->interpreter->store, 0);
  if (!value_is_small(start)) return false;
  *first = start->index;
  *end = start->index + (int64_t)contents.count;
  return true;
}

const Value *claim_locations(Search *search, const Row *row, const Value *claim, Values *locations) {
  Interpreter *interpreter = search->interpreter;
  const Value *owner = claim_owner(search, row, claim);
  *locations = (Values){0};
  if (value_has(owner, TRAIT_VAGUE)) return NULL;
  if (!claim_is_of_array(search, claim))
    VECTOR_PUSH(search->arena, locations, owner);
  else if (!val_locations(interpreter, owner, locations))
    return interpreter->no;
  if (!claim_is(search, claim, KNOWN_points_to_slice, 4)) return interpreter->yes;
  int64_t first = 0;
  int64_t end = 0;
  if (!claim_positions(search, row, claim, &first, &end)) return NULL;
  if (first < 0 || end > (int64_t)locations->count) return interpreter->no;
  *locations =
      (Values){first < end ? locations->items + first : NULL, (size_t)(end - first), (size_t)(end - first)};
  return interpreter->yes;
}

bool claim_contents(Search *search, const Row *row, const Value *claim, Values *contents) {
  Interpreter *interpreter = search->interpreter;
  const Value *held = row_value(search, row, claim->parts[claim->count - 1]);
  if (claim_is(search, claim, KNOWN_points_to, 2)) {
    VECTOR_PUSH(search->arena, contents, held);
    return true;
  }
  for (; data_is(interpreter, held, KNOWN_Cons); held = held->parts[1])
    VECTOR_PUSH(search->arena, contents, interpret_apply(interpreter, claim->parts[0], held->parts[0]));
  return data_is(interpreter, held, KNOWN_Nil);
}

const Value *cells_as_list(Search *search, const Row *row, Values locations) {
  Interpreter *interpreter = search->interpreter;
  const Value *list = val_tagged(interpreter, TAG_NIL, data_known(interpreter, KNOWN_VUnit, NULL));
  for (size_t i = locations.count; i-- > 0;) {
    const Value *content = row->cells.items[locations.items[i]->index];
    if (!content) return NULL;
    list = val_tagged(interpreter, TAG_CONS,
                      data_known(interpreter, KNOWN_VPair, (const Value *[]){content, list}));
  }
  return list;
}

/* Both sides are compared as lists among the values of programs, so that a hole can stand for any tail. */
static const Value *array_truth(Search *search, const Row *row, const Value *claim, Values locations) {
  Interpreter *interpreter = search->interpreter;
  const Value *found = cells_as_list(search, row, locations);
  if (!found) return interpreter->no;
  const Constant *coercion = known_constant(&interpreter->theory, KNOWN_VList);
  const Value *claimed =
      interpret(interpreter, term_constant(&interpreter->kernel, coercion, coercion->type));
  claimed = interpret_apply(interpreter, interpret_apply(interpreter, claimed, claim->parts[0]),
                            row_value(search, row, claim->parts[claim->count - 1]));
  return interpret_equal(interpreter, found, claimed);
}

const Value *cells_truth(Search *search, const Row *row, const Value *claim) {
  Interpreter *interpreter = search->interpreter;
  Values locations = {0};
  const Value *has_cells = claim_locations(search, row, claim, &locations);
  if (has_cells != interpreter->yes) return has_cells;
  if (claim_is_of_array(search, claim)) return array_truth(search, row, claim, locations);
  const Value *content = row->cells.items[claim_owner(search, row, claim)->index];
  return content ? interpret_equal(interpreter, content, row_value(search, row, claim->parts[1]))
                 : interpreter->no;
}
