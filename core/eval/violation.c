/* violation.c: shows that an assertion is false in a model, by weakening it to what can be tested.
 *
 * The assertion is taken apart into a separating conjunction of atoms; what is not understood is dropped. An
 * existential becomes a hole, and is filled only with the one value that an equation or a cell leaves it. */
#include "eval/search.h"

#include "elab/print/print.h"
#include "eval/constructor.h"
#include "eval/distribution.h"
#include "eval/result_text.h"

enum { SPLIT_LIMIT = 16 };

typedef struct Claims {
  const Value *claim;
  const struct Claims *rest;
} Claims;

/* Copies of it share the rows, and so learn from each other what is forced. */
typedef struct Trial {
  Search *search;
  Interpreter *interpreter;
  Rows rows;
  const Claims *atoms; /* The last first. */
  size_t splits;       /* Of witnesses, on the way here. */

  bool is_one_outcome; /* The one row stands for an outcome of a model that is not known. */
  bool is_quiet;       /* Reasons are empty. */
} Trial;

static const char *refute(Trial trial, const Claims *goals);

static const Claims *push(const Trial *trial, const Value *claim, const Claims *rest) {
  return arena_copy(trial->search->arena, &(Claims){claim, rest}, sizeof(Claims));
}

/* For a case that need not be the true one. */
static Trial apart(Trial trial) {
  budget_spend(trial.search->arena->budget, (int64_t)trial.rows.count);
  trial.rows.items = arena_copy(trial.search->arena, trial.rows.items, trial.rows.count * sizeof(Row));
  return trial;
}

/* ---- One atom in one row ---- */

/* What an atom other than a law says of the row: `no`, `yes` or a vague truth. */
static const Value *truth_in(const Trial *trial, const Row *row, const Value *atom) {
  Search *search = trial->search;
  Interpreter *interpreter = trial->interpreter;
  if (claim_is(search, atom, KNOWN_surely, 1)) return row_value(search, row, atom->parts[0]);
  if (claim_is(search, atom, KNOWN_pure, 1))
    return interpret_fill(interpreter, interpret_force(interpreter, atom->parts[0]), row->filling);
  return claim_is_of_cells(search, atom) ? cells_truth(search, row, atom) : NULL;
}

static void solve_row(const Trial *trial, Row *row, Values atoms) {
  for (bool has_filled = true; has_filled;) {
    has_filled = false;
    for (size_t i = 0; i < atoms.count; i++)
      has_filled |= row_solve(trial->search, row, truth_in(trial, row, atoms.items[i]));
  }
}

static bool is_contradicted(const Trial *trial, const Row *row, Values atoms) {
  for (size_t i = 0; i < atoms.count; i++)
    if (truth_in(trial, row, atoms.items[i]) == trial->interpreter->no) return true;
  return false;
}

/* A witness with a law is in its support, and the other atoms may leave it at most one value of that. */
static void solve_by_law(const Trial *trial, Row *row, Values atoms, const Value *law) {
  const Value *hole = row_value(trial->search, row, law->parts[0]);
  if (!value_is(hole, VALUE_HOLE) || !value_is(law->parts[1], VALUE_DIST)) return;
  Row solved = *row;
  size_t fitting = 0;
  for (size_t i = 0; i < dist_size(law->parts[1]) && fitting <= 1; i++) {
    Row guess = *row;
    row_fill(trial->search, &guess, hole, dist_entry(law->parts[1], i).value);
    solve_row(trial, &guess, atoms);
    bool fits = !is_contradicted(trial, &guess, atoms);
    if (fits || i == 0) solved = guess;
    fitting += fits;
  }
  if (fitting <= 1) *row = solved;
}

/* Returns the atoms in the order of the text. */
static Values solve(const Trial *trial) {
  size_t count = 0;
  for (const Claims *atom = trial->atoms; atom; atom = atom->rest) count++;
  Values atoms = {ARENA_ARRAY(trial->search->arena, const Value *, count), count, count};
  for (const Claims *atom = trial->atoms; atom; atom = atom->rest) atoms.items[--count] = atom->claim;
  for (size_t i = 0; i < trial->rows.count; i++) solve_row(trial, &trial->rows.items[i], atoms);
  for (size_t i = 0; i < atoms.count; i++)
    for (size_t j = 0; claim_is(trial->search, atoms.items[i], KNOWN_distributed, 2) && j < trial->rows.count;
         j++)
      solve_by_law(trial, &trial->rows.items[j], atoms, atoms.items[i]);
  return atoms;
}

static const char *result_of(const Trial *trial, const Row *row) {
  ResultWriter *writer = result_writer_create(trial->interpreter);
  return line_cut(trial->search->arena, result_text(writer, row->result->parts[1], row->result->parts[0]));
}

static const char *how_often(const Trial *trial, const Number *mass, const Row *example) {
  Arena *arena = trial->search->arena;
  bool is_always = number_is_whole(mass);
  const char *chance = is_always ? "" : text_format(arena, " with probability %s", mass_text(arena, mass));
  if (!example->result || example->result->parts[1]->kind == VALUE_UNIT) return chance;
  return text_format(arena, "%s%s the result is %s", chance, trial->rows.count == 1 ? ":" : ", as when",
                     result_of(trial, example));
}

/* For the `sure(result = pattern)` that a postcondition starts with, whose types the user may never have
 * seen. NULL for any other fact. */
static const char *explain_misfit(const Trial *trial, const Value *atom, const Number *mass,
                                  const Row *example) {
  Interpreter *interpreter = trial->interpreter;
  Kernel *kernel = &interpreter->kernel;
  const Term *fact = value_quote(interpreter, atom->parts[0], claim_argument_type(atom, 0));
  const Term *outcome = term_fresh_argument(kernel, fact, "o");
  const Term *sides[2];
  if (!example->result || !term_is(term_apply(kernel, fact, outcome), BUILTIN_EQUAL, sides) ||
      term_head(sides[0])->kind != TERM_VARIABLE || !text_equal(term_head(sides[0])->name, RESULT_NAME))
    return NULL;
  const Term *pattern = term_lambda(kernel, outcome, sides[1]);
  TextBuilder text = {.arena = trial->search->arena};
  text_append_format(&text, "the result %s %s, which does not fit the pattern `%s`",
                     trial->rows.count == 1 && number_is_whole(mass) ? "is" : "can be",
                     result_of(trial, example), term_text(interpreter, pattern));
  Terms names = {0};
  term_collect_variables(kernel, pattern, &names);
  for (size_t i = 0; i < names.count; i++)
    text_append_format(&text, "%s`%s : %s`", i == 0 ? " with " : list_separator(i, names.count),
                       names.items[i]->name, print_type(&interpreter->theory, names.items[i]->type));
  return text_built(&text);
}

static const char *explain_array(const Trial *trial, const Value *atom, const Number *mass,
                                 const Row *example) {
  Search *search = trial->search;
  const Type *type = type_range(claim_argument_type(atom, 1));
  const char *array = claim_owner_text(search, atom);
  const char *chance = how_often(trial, mass, &(Row){0});
  Values locations = {0};
  if (!val_locations(trial->interpreter, claim_owner(search, example, atom), &locations))
    return text_format(search->arena, "%s is not an array%s: it %s %s", array, chance,
                       *chance ? "can be" : "is",
                       value_text(trial->interpreter, claim_owner(search, example, atom), type));
  size_t size = locations.count;
  if (claim_locations(search, example, atom, &locations) != trial->interpreter->yes)
    return text_format(search->arena, "a slice of %s lies outside an array of size %zu%s", array, size,
                       chance);
  const Value *contents = cells_as_list(search, example, locations);
  if (!contents) return text_format(search->arena, "the cells of the array %s are not owned", array);
  const char *claimed = claim_argument_text(search, atom, atom->count - 1);
  const char *found = text_format(search->arena, "%s %s", *chance ? "can hold" : "holds",
                                  value_text(trial->interpreter, contents, type));
  search->blames_cell = claim_is(search, atom, KNOWN_points_to_array, 3);
  if (search->blames_cell)
    return text_format(search->arena, "`%s |->* %s` is false%s: the array %s", array, claimed, chance, found);
  return text_format(search->arena, "the slice of %s from %s is not `%s`%s: it %s", array,
                     claim_argument_text(search, atom, 2), claimed, chance, found);
}

static const char *explain_atom(const Trial *trial, const Value *atom, const Number *mass,
                                const Row *example) {
  Search *search = trial->search;
  if (claim_is_of_array(search, atom)) return explain_array(trial, atom, mass, example);
  const char *first = claim_argument_text(search, atom, 0);
  if (claim_is(search, atom, KNOWN_pure, 1)) return text_format(search->arena, "`%s` is false", first);
  if (claim_is(search, atom, KNOWN_surely, 1)) {
    const char *misfit = explain_misfit(trial, atom, mass, example);
    return misfit ? misfit
                  : text_format(search->arena, "`%s` is false%s", first, how_often(trial, mass, example));
  }
  const Value *content = example->cells.items[row_value(search, example, atom->parts[0])->index];
  if (!content) return text_format(search->arena, "the cell at %s is not owned", first);
  const char *chance = how_often(trial, mass, &(Row){0});
  search->blames_cell = true;
  return text_format(search->arena, "`%s |-> %s` is false%s: the cell %s %s", first,
                     claim_argument_text(search, atom, 1), chance, *chance ? "can hold" : "holds",
                     value_text(trial->interpreter, content, type_range(claim_argument_type(atom, 1))));
}

static const char *atom_violation(const Trial *trial, const Value *atom) {
  Arena *arena = trial->search->arena;
  const Number *mass = number_from_long(arena, 0);
  const Row *example = NULL;
  for (size_t i = 0; i < trial->rows.count; i++) {
    const Row *row = &trial->rows.items[i];
    const Value *truth = truth_in(trial, row, atom);
    trial->search->has_decided |= truth == trial->interpreter->yes || truth == trial->interpreter->no;
    if (truth != trial->interpreter->no) continue;
    mass = number_add(arena, mass, row->mass);
    if (!example) example = row;
  }
  if (!example) return NULL;
  return trial->is_quiet ? "" : explain_atom(trial, atom, mass, example);
}

static const char *explain_overlap(const Trial *trial, const Value *first, const Value *second) {
  Search *search = trial->search;
  const char *name = claim_owner_text(search, first);
  if (first == second) return text_format(search->arena, "the array %s has one cell at two positions", name);
  const char *other = claim_owner_text(search, second);
  bool is_always = trial->rows.count == 1;
  if (claim_is(search, first, KNOWN_points_to, 2) && claim_is(search, second, KNOWN_points_to, 2))
    return text_format(search->arena,
                       "%s and %s %s the same cell, which cannot be owned on both sides of `**`", name, other,
                       is_always ? "are" : "can be");
  return text_format(search->arena, "%s and %s %sshare a cell, which cannot be owned on both sides of `**`",
                     name, other, is_always ? "" : "can ");
}

static const char *overlap_violation(const Trial *trial, const Row *row, Values atoms) {
  Search *search = trial->search;
  const Value **owners = ARENA_ARRAY(search->arena, const Value *, row->cells.count);
  Values locations = {0};
  for (size_t i = 0; i < atoms.count; i++) {
    const Value *atom = atoms.items[i];
    if (!claim_is_of_cells(search, atom) ||
        claim_locations(search, row, atom, &locations) != trial->interpreter->yes)
      continue;
    for (size_t j = 0; j < locations.count; j++) {
      const Value **owner = &owners[locations.items[j]->index];
      if (*owner) return trial->is_quiet ? "" : explain_overlap(trial, *owner, atom);
      *owner = atom;
    }
  }
  return NULL;
}

/* ---- Laws ---- */

static const char *one_law_violation(const Trial *trial, const Observed *observed) {
  Interpreter *interpreter = trial->interpreter;
  const Value *expected =
      interpret_fill(interpreter, observed->claim->parts[1], trial->rows.items[0].filling);
  if (value_has(expected, TRAIT_HOLE) && !trial->is_one_outcome) {
    const Value *truth = interpret_equal(interpreter, expected, observed->law);
    for (size_t i = 0; i < trial->rows.count; i++) row_solve(trial->search, &trial->rows.items[i], truth);
  }
  if (!value_is(expected, VALUE_DIST)) return NULL;
  if (!trial->is_one_outcome) return law_violation(trial->search, observed, expected);
  if (number_sign(dist_mass(interpreter, expected, observed->values.items[0])) > 0) return NULL;
  return trial->is_quiet ? "" : support_violation(trial->search, observed);
}

static const char *laws_violation(const Trial *trial, Values atoms) {
  Observations observations = {0};
  for (size_t i = 0; i < atoms.count; i++) {
    Observed observed;
    if (!claim_is(trial->search, atoms.items[i], KNOWN_distributed, 2) ||
        !observe(trial->search, trial->rows, atoms.items[i], &observed))
      continue;
    const char *reason = one_law_violation(trial, &observed);
    if (reason) return reason;
    VECTOR_PUSH(trial->search->arena, &observations, observed);
  }
  return trial->is_one_outcome ? NULL : dependence_violation(trial->search, trial->rows, observations);
}

/* ---- Conditioning ----
 * The variable that is conditioned on is not named, and may be a coin that the rows do not show. So each row
 * is asked which values it could have. The other atoms are frameable, and go inside. */

typedef struct Conditioning {
  Trial trial; /* Without its conditionings. */
  const Value *claim, *dist;
  const Claims *later; /* The conditionings that are still to be tested. */
  const Value **bodies;
  Rows *certain;           /* For each value, the rows that can have no other, */
  const Number **possible; /* and the mass of those that can have it. */
  bool is_determined;
} Conditioning;

static const char *condition_name(const Conditioning *conditioning) {
  return parameter_name(conditioning->trial.search, conditioning->claim->parts[1], "the condition");
}

static const char *condition_value(const Conditioning *conditioning, size_t index) {
  const Type *type = type_domain(claim_argument_type(conditioning->claim, 1));
  return value_text(conditioning->trial.interpreter, dist_entry(conditioning->dist, index).value, type);
}

/* Why the row cannot have that value, or NULL. */
static const char *refute_value(const Conditioning *conditioning, Row row, size_t index, bool is_quiet) {
  Trial alone = conditioning->trial;
  row.mass = number_from_long(alone.search->arena, 1);
  row.result = NULL;
  alone.rows = (Rows){&row, 1, 1};
  alone.is_one_outcome = true;
  alone.is_quiet = is_quiet;
  return refute(alone, push(&alone, conditioning->bodies[index], NULL));
}

/* False if the row can have no value at all. */
static bool sort_row(Conditioning *conditioning, Row row) {
  Arena *arena = conditioning->trial.search->arena;
  size_t count = 0;
  size_t last = 0;
  for (size_t i = 0; i < dist_size(conditioning->dist); i++) {
    if (refute_value(conditioning, row, i, true)) continue;
    conditioning->possible[i] = number_add(arena, conditioning->possible[i], row.mass);
    count++;
    last = i;
  }
  if (count == 1) VECTOR_PUSH(arena, &conditioning->certain[last], row);
  conditioning->is_determined &= count <= 1;
  return count > 0;
}

static const Number *mass_of(Arena *arena, Rows rows) {
  const Number *mass = number_from_long(arena, 0);
  for (size_t i = 0; i < rows.count; i++) mass = number_add(arena, mass, rows.items[i].mass);
  return mass;
}

static const char *weight_violation(const Conditioning *conditioning, size_t index) {
  Arena *arena = conditioning->trial.search->arena;
  const Number *expected = dist_entry(conditioning->dist, index).mass;
  const Number *least = mass_of(arena, conditioning->certain[index]);
  const Number *most = conditioning->possible[index];
  conditioning->trial.search->has_compared_law |= number_equal(least, most);
  bool is_short = number_compare(most, expected) < 0;
  if (!is_short && number_compare(least, expected) <= 0) return NULL;
  const char *bound = is_short ? "at most " : "at least ";
  return text_format(arena, "%s is %s with probability %s%s, not %s", condition_name(conditioning),
                     condition_value(conditioning, index), number_equal(least, most) ? "" : bound,
                     mass_text(arena, is_short ? most : least), mass_text(arena, expected));
}

static const char *branch_violation(const Conditioning *conditioning, size_t index) {
  Trial given = conditioning->trial;
  Arena *arena = given.search->arena;
  given.rows = conditioning->certain[index];
  for (size_t i = 0; i < given.rows.count; i++)
    given.rows.items[i].mass = number_divide(arena, given.rows.items[i].mass, conditioning->possible[index]);
  const char *reason = refute(given, push(&given, conditioning->bodies[index], conditioning->later));
  if (!reason) return NULL;
  return text_format(arena, "given that %s is %s, %s", condition_name(conditioning),
                     condition_value(conditioning, index), reason);
}

static const char *rows_violation(Conditioning *conditioning) {
  const Trial *trial = &conditioning->trial;
  Rows unfit = {0};
  for (size_t i = 0; i < trial->rows.count; i++)
    if (!sort_row(conditioning, trial->rows.items[i]))
      VECTOR_PUSH(trial->search->arena, &unfit, trial->rows.items[i]);
  if (unfit.count == 0) return NULL;
  if (trial->is_quiet) return "";
  Arena *arena = trial->search->arena;
  const char *none = text_format(arena, "no value of %s fits%s", condition_name(conditioning),
                                 how_often(trial, mass_of(arena, unfit), unfit.items));
  const char *example = refute_value(conditioning, unfit.items[0], 0, false);
  return example ? text_format(arena, "%s; for %s, %s", none, condition_value(conditioning, 0), example)
                 : none;
}

static const char *conditioning_violation(Trial trial, const Value *claim, const Claims *later) {
  Arena *arena = trial.search->arena;
  const Value *dist = claim->parts[0];
  if (!value_is(dist, VALUE_DIST)) return NULL;
  size_t count = dist_size(dist);
  Conditioning conditioning = {trial,
                               claim,
                               dist,
                               later,
                               ARENA_ARRAY(arena, const Value *, count),
                               ARENA_ARRAY(arena, Rows, count),
                               ARENA_ARRAY(arena, const Number *, count),
                               true};
  for (size_t i = 0; i < count; i++) {
    conditioning.bodies[i] = interpret_apply(trial.interpreter, claim->parts[1], dist_entry(dist, i).value);
    conditioning.possible[i] = number_from_long(arena, 0);
  }
  const char *reason = rows_violation(&conditioning);
  if (trial.is_one_outcome) return reason;
  for (size_t i = 0; !reason && i < count; i++) reason = weight_violation(&conditioning, i);
  for (size_t i = 0; !reason && conditioning.is_determined && i < count; i++)
    reason = branch_violation(&conditioning, i);
  return reason;
}

/* ---- All atoms ---- */

static const char *conclude(Trial trial) {
  Values atoms = solve(&trial);
  const char *reason = NULL;
  for (size_t i = 0; !reason && i < atoms.count; i++) reason = atom_violation(&trial, atoms.items[i]);
  for (size_t i = 0; !reason && i < trial.rows.count; i++)
    reason = overlap_violation(&trial, &trial.rows.items[i], atoms);
  if (!reason) reason = laws_violation(&trial, atoms);
  trial.atoms = NULL;
  for (size_t i = 0; !reason && i < atoms.count; i++)
    if (!claim_is(trial.search, atoms.items[i], KNOWN_conditioned, 2))
      trial.atoms = push(&trial, atoms.items[i], trial.atoms);
  const Claims *conditionings = NULL;
  for (size_t i = atoms.count; i-- > 0;)
    if (claim_is(trial.search, atoms.items[i], KNOWN_conditioned, 2))
      conditionings = push(&trial, atoms.items[i], conditionings);
  for (; !reason && conditionings; conditionings = conditionings->rest)
    reason = conditioning_violation(trial, conditionings->claim, conditionings->rest);
  return reason;
}

/* ---- Existentials ---- */

typedef struct Witness {
  const Value *body, *pattern;
  const Claims *rest;
} Witness;

static const char *refute_witness(Trial trial, Witness witness);

static bool has_hole(Search *search, const Value *pattern, const Value *hole) {
  return interpret_fill(search->interpreter, pattern, &(Filling){hole, NULL, NULL}) != pattern;
}

/* A hole of the pattern that a `match` has asked for, or that is a truth. */
static const Value *hole_to_split(Search *search, const Value *pattern, size_t first_blocked) {
  const Values *blocked = &search->interpreter->blocked;
  for (size_t i = first_blocked; i < blocked->count; i++)
    if (blocked->items[i]->term->type->former && has_hole(search, pattern, blocked->items[i]))
      return blocked->items[i];
  return value_is(pattern, VALUE_HOLE) && type_is(pattern->term->type, TYPE_BOOL) ? pattern : NULL;
}

/* Of the reasons, the first that is not about a cell says most: the others only rule out wrong shapes. */
static const char *refute_each_shape(Trial trial, Witness witness, const Value *hole) {
  const Type *type = hole->term->type;
  const Value *pattern = witness.pattern;
  const char *best = NULL;
  bool is_about_cell = true;
  if (trial.splits++ == SPLIT_LIMIT) return NULL;
  for (size_t i = 0; i < type->former->constructor_count; i++) {
    const Value *shape = pattern_of_constructor(trial.interpreter, type, i);
    witness.pattern = interpret_fill(trial.interpreter, pattern, &(Filling){hole, shape, NULL});
    trial.search->blames_cell = false;
    const char *reason = refute_witness(apart(trial), witness);
    if (!reason) return NULL;
    if (is_about_cell) best = reason;
    is_about_cell &= trial.search->blames_cell;
  }
  trial.search->blames_cell = is_about_cell;
  return best;
}

static const char *refute_witness(Trial trial, Witness witness) {
  Interpreter *interpreter = trial.interpreter;
  size_t first_blocked = interpreter->blocked.count;
  const Value *body = interpret_apply(interpreter, witness.body, witness.pattern);
  const char *reason = refute(trial, push(&trial, body, witness.rest));
  if (reason || !value_has(witness.pattern, TRAIT_HOLE)) return reason;
  const Value *forced = interpret_fill(interpreter, witness.pattern, trial.rows.items[0].filling);
  if (forced != witness.pattern && !has_new_location(trial.search, forced))
    return refute_witness(trial, (Witness){witness.body, forced, witness.rest});
  const Value *hole = hole_to_split(trial.search, witness.pattern, first_blocked);
  return hole ? refute_each_shape(trial, witness, hole) : NULL;
}

static const char *refute_exists(Trial trial, const Value *claim, const char *name, const Claims *rest) {
  const Type *type = type_domain(claim_argument_type(claim, 0));
  const Value *pattern = pattern_make(trial.interpreter, type, name, NULL);
  return refute_witness(trial, (Witness){claim->parts[0], pattern, rest});
}

/* The witness of `L ~> mu` has no name that the user knows. */
static const char *content_name(Search *search, const Value *claim) {
  const char *location = claim_argument_text(search, claim, 1);
  return text_format(search->arena, strchr(location, ' ') ? "!(%s)" : "!%s", location);
}

/* ---- Connectives ---- */

static const char *refute_either(Trial trial, const Value *claim, const Claims *rest) {
  solve(&trial);
  const char *left = refute(apart(trial), push(&trial, claim->parts[0], rest));
  const char *right = left ? refute(apart(trial), push(&trial, claim->parts[1], rest)) : NULL;
  if (!right || text_equal(left, right)) return right;
  return text_format(trial.search->arena, "neither side of `\\/` holds: %s; and %s", left, right);
}

/* What the claim entails, if it is of the form `box P`, `forall x. P` or the like; otherwise NULL. An update
 * adds nothing to a model that is owned as a whole. */
static const Value *weaken(const Trial *trial, const Value *claim) {
  Search *search = trial->search;
  if (claim_is(search, claim, KNOWN_update, 1) || claim_is(search, claim, KNOWN_frameable, 1) ||
      claim_is(search, claim, KNOWN_persistently, 1))
    return claim->parts[0];
  if (claim_is(search, claim, KNOWN_for_all, 1)) return choose_body(search, claim);
  if (!claim_is(search, claim, KNOWN_impl, 2) && !claim_is(search, claim, KNOWN_wand, 2)) return NULL;
  bool is_met = claim_is(search, claim->parts[0], KNOWN_pure, 1) &&
                interpret_force(trial->interpreter, claim->parts[0]->parts[0]) == trial->interpreter->yes;
  return is_met ? claim->parts[1] : NULL;
}

static const char *refute_first(Trial trial, const Value *claim, const Claims *rest) {
  Search *search = trial.search;
  if (claim_is(search, claim, KNOWN_sep, 2))
    return refute(trial, push(&trial, claim->parts[0], push(&trial, claim->parts[1], rest)));
  if (claim_is(search, claim, KNOWN_there_exists, 1))
    return refute_exists(trial, claim, parameter_name(search, claim->parts[0], "_"), rest);
  if (claim_is(search, claim, KNOWN_stores, 3))
    return refute_exists(trial, interpret_unfold(trial.interpreter, claim), content_name(search, claim),
                         rest);
  if (claim_is(search, claim, KNOWN_disj, 2)) return refute_either(trial, claim, rest);
  if (claim_is(search, claim, KNOWN_conj, 2)) {
    const char *reason = refute(trial, push(&trial, claim->parts[0], rest));
    return reason ? reason : refute(trial, push(&trial, claim->parts[1], rest));
  }
  const Value *weaker = weaken(&trial, claim);
  if (weaker) return refute(trial, push(&trial, weaker, rest));
  if (claim) trial.atoms = push(&trial, claim, trial.atoms);
  return refute(trial, rest);
}

static const char *refute(Trial trial, const Claims *goals) {
  budget_descend(trial.search->arena->budget);
  const char *reason = goals ? refute_first(trial, goals->claim, goals->rest) : conclude(trial);
  budget_ascend(trial.search->arena->budget);
  return reason;
}

const char *find_violation(Search *search, Rows rows, const Value *assertion) {
  Trial trial = {.search = search, .interpreter = search->interpreter, .rows = rows};
  return refute(trial, push(&trial, assertion, NULL));
}
