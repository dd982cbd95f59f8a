/* build_match.c: compiles the rows of a `match` to nested `cases`, and finds missing and unreachable rows. */
#include "elab/read/preterm.h"

/* A matched value or a part of one, with what the branch being built knows of it. */
typedef struct Subject {
  const Term *term;
  const Constant *constructor;
  struct Subject *fields;
  const Term *last_split; /* The `cases` that was last built on it, if any. */
} Subject;

/* What a row still has to test, in order. Wildcards are never in it. */
typedef struct Test {
  Subject *subject;
  const Pattern *pattern;
  const struct Test *next;
} Test;

typedef struct Alias {
  Variable *variable;
  const Term *term;
  const struct Alias *next;
} Alias;

typedef struct Row {
  size_t index;
  const Test *tests;
  const Alias *aliases;
} Row;

typedef VECTOR(Row) Rows;

typedef struct Compiler {
  Inference *inference;
  const PreTerm *term;
  Builder *build_body;
  Subject *subjects;
  bool *is_reached;
  const Term **bodies; /* Of the rows without variables, which are the same in every branch. */
} Compiler;

static const Term *compile(Compiler *compiler, Rows rows);

/* ---- A missing row ---- */

static void describe(Theory *theory, TextBuilder *text, const Subject *subject, bool is_nested) {
  enum { LONGEST = 200 };
  const Constant *constructor = subject->constructor;
  if (!constructor || text->length > LONGEST) {
    text_append(text, "_");
    return;
  }
  bool is_pair = constructor == known_constant(theory, KNOWN_Pair);
  bool is_cons = constructor == known_constant(theory, KNOWN_Cons);
  bool has_brackets = is_pair || (is_nested && constructor->arity > 0);
  if (has_brackets) text_append(text, "(");
  if (is_pair || is_cons) {
    describe(theory, text, &subject->fields[0], is_cons && subject->fields[0].constructor == constructor);
    text_append(text, is_pair ? ", " : " :: ");
    describe(theory, text, &subject->fields[1], false);
  } else if (constructor == known_constant(theory, KNOWN_Nil)) {
    text_append(text, "[]");
  } else {
    text_append(text, constructor == known_constant(theory, KNOWN_Unit)
                          ? "()"
                          : scope_name_of_constant(theory->scope, constructor));
    for (uint32_t i = 0; i < constructor->arity; i++) {
      text_append(text, " ");
      describe(theory, text, &subject->fields[i], true);
    }
  }
  if (has_brackets) text_append(text, ")");
}

static const Term *report_missing_row(Compiler *compiler) {
  TextBuilder text = {.arena = compiler->inference->arena};
  for (size_t i = 0; i < compiler->term->count; i++) {
    if (i > 0) text_append(&text, ", ");
    describe(compiler->inference->theory, &text, &compiler->subjects[i], false);
  }
  inference_fail(compiler->inference, "bad-match", compiler->term->match->keyword_span,
                 "this `match` has no row for `%s`", text_built(&text));
  return NULL;
}

/* ---- Rows ---- */

/* A name that was read as a variable while its type was open must not turn out to be a constructor. */
static void check_variable(Inference *inference, const Variable *variable, const Type *type) {
  if (constructor_named(type->former, variable->name))
    inference_fail(inference, "bad-match", variable->span,
                   "`%s` may be a variable or a constructor here; write the type of what is matched",
                   variable->name);
}

/* Puts `patterns` before the row's other tests. */
static void add_tests(Inference *inference, Row *row, size_t count, Subject *subjects,
                      const Pattern *const *patterns) {
  for (size_t i = count; i-- > 0;) {
    Variable *variable = patterns[i]->variable;
    if (patterns[i]->kind != PATTERN_ANY) {
      Test test = {&subjects[i], patterns[i], row->tests};
      row->tests = arena_copy(inference->arena, &test, sizeof test);
    } else if (variable) {
      check_variable(inference, variable, subjects[i].term->type);
      Alias alias = {variable, subjects[i].term, row->aliases};
      row->aliases = arena_copy(inference->arena, &alias, sizeof alias);
    }
  }
}

static const Pattern *pattern_for(Inference *inference, const Row *row, const Subject *subject) {
  for (const Test *test = row->tests; test; test = test->next) {
    budget_spend(inference->arena->budget, 1);
    if (test->subject == subject) return test->pattern;
  }
  return NULL;
}

static Row without_test(Inference *inference, Row row, const Subject *subject) {
  const Test **link = &row.tests;
  while ((*link)->subject != subject) {
    Test *copy = arena_copy(inference->arena, *link, sizeof(Test));
    *link = copy;
    link = &copy->next;
  }
  *link = (*link)->next;
  return row;
}

static const Term *build_row(Compiler *compiler, Row row) {
  compiler->is_reached[row.index] = true;
  if (compiler->bodies[row.index]) return compiler->bodies[row.index];
  for (const Alias *alias = row.aliases; alias; alias = alias->next) alias->variable->matched = alias->term;
  const Term *body =
      compiler->build_body(compiler->inference, compiler->term->match->rows.items[row.index].body);
  if (!row.aliases) compiler->bodies[row.index] = body;
  return body;
}

/* ---- Splitting ---- */

/* The rows that can still match, now that the subject's constructor and fields are set. */
static Rows specialise(Inference *inference, Rows rows, Subject *subject) {
  Rows kept = {0};
  for (size_t i = 0; i < rows.count; i++) {
    Row row = rows.items[i];
    const Pattern *pattern = pattern_for(inference, &row, subject);
    if (pattern && pattern->constructor != subject->constructor) continue;
    if (pattern) {
      row = without_test(inference, row, subject);
      add_tests(inference, &row, subject->constructor->arity, subject->fields, pattern->fields);
    }
    VECTOR_PUSH(inference->arena, &kept, row);
    if (!row.tests) break;
  }
  return kept;
}

static const char *field_name(Inference *inference, Rows rows, const Subject *subject, uint32_t index) {
  for (size_t i = 0; i < rows.count; i++) {
    const Pattern *pattern = pattern_for(inference, &rows.items[i], subject);
    if (pattern && pattern->constructor == subject->constructor && pattern->fields[index]->variable)
      return pattern->fields[index]->variable->name;
  }
  return "x";
}

static const Term *build_branch(Compiler *compiler, Rows rows, Subject *subject,
                                const Constant *constructor) {
  Inference *inference = compiler->inference;
  Kernel *kernel = inference->kernel;
  const Type *result = constructor->type;
  for (uint32_t i = 0; i < constructor->arity; i++) result = type_range(result);
  TypeBindings instance = {0};
  if (!type_match(kernel, result, subject->term->type, &instance)) return NULL;
  Subject *fields = ARENA_ARRAY(inference->arena, Subject, constructor->arity);
  subject->constructor = constructor;
  subject->fields = fields;
  const Type *type = type_substitute(kernel, &instance, constructor->type);
  for (uint32_t i = 0; i < constructor->arity; i++, type = type_range(type))
    fields[i].term = term_variable(kernel, field_name(inference, rows, subject, i), type_domain(type));
  const Term *branch = compile(compiler, specialise(inference, rows, subject));
  for (uint32_t i = constructor->arity; i-- > 0;) branch = term_lambda(kernel, fields[i].term, branch);
  return branch;
}

/* A second subject is split once for each constructor of the first, and mostly into the same branches. So a
 * split shares its first branches with the last one, as far as they are the same. */
static const Term *apply_cases(Kernel *kernel, const Subject *subject, size_t count, const Term **arguments) {
  const Term *shared = subject->last_split;
  Terms last = shared ? term_arguments(kernel, shared) : (Terms){0};
  size_t same = 0;
  while (last.count == count && same < count && last.items[same] == arguments[same]) same++;
  if (same < 2) return term_call(kernel, subject->term->type->former->cases, count, arguments);
  for (size_t i = count; i > same; i--) shared = shared->function;
  return term_apply_all(kernel, shared, count - same, arguments + same);
}

static const Term *split_on_constructor(Compiler *compiler, Rows rows, Subject *subject) {
  Inference *inference = compiler->inference;
  const TypeFormer *former = subject->term->type->former;
  const Term **arguments = ARENA_ARRAY(inference->arena, const Term *, former->constructor_count + 1);
  arguments[0] = subject->term;
  for (uint32_t i = 0; i < former->constructor_count; i++) {
    arguments[i + 1] = build_branch(compiler, rows, subject, former->constructors[i]);
    if (!arguments[i + 1]) return NULL;
  }
  subject->last_split = apply_cases(inference->kernel, subject, former->constructor_count + 1, arguments);
  return subject->last_split;
}

/* `match (xs, ys) with` matches the components themselves, so that a recursion on one is structural. */
static const Term *split_written_pair(Compiler *compiler, Rows rows, Subject *subject,
                                      const Term **components) {
  subject->constructor = known_constant(compiler->inference->theory, KNOWN_Pair);
  subject->fields = ARENA_ARRAY(compiler->inference->arena, Subject, 2);
  for (size_t i = 0; i < 2; i++) subject->fields[i].term = components[i];
  return compile(compiler, specialise(compiler->inference, rows, subject));
}

typedef struct NumberCase {
  const Number *number;
  Rows rows;
  const Term *branch;
} NumberCase;

typedef VECTOR(NumberCase *) NumberCases;

/* Sorts the rows by the number that they want. Those that want none go to every case, and to `others`. */
static NumberCases group_by_number(Inference *inference, Rows rows, const Subject *subject, Rows *others) {
  Arena *arena = inference->arena;
  NumberCases cases = {0};
  TextMap by_text = {0};
  for (size_t i = 0; i < rows.count; i++) {
    budget_spend(arena->budget, (int64_t)others->count + 1);
    const Pattern *pattern = pattern_for(inference, &rows.items[i], subject);
    if (!pattern) {
      for (size_t j = 0; j < cases.count; j++) VECTOR_PUSH(arena, &cases.items[j]->rows, rows.items[i]);
      VECTOR_PUSH(arena, others, rows.items[i]);
      continue;
    }
    const char *text = number_text(arena, pattern->number);
    NumberCase *entry = (NumberCase *)text_map_get(&by_text, text);
    if (!entry) {
      entry = ARENA_NEW(arena, NumberCase);
      entry->number = pattern->number;
      for (size_t j = 0; j < others->count; j++) VECTOR_PUSH(arena, &entry->rows, others->items[j]);
      text_map_put(arena, &by_text, text, entry);
      VECTOR_PUSH(arena, &cases, entry);
    }
    VECTOR_PUSH(arena, &entry->rows, without_test(inference, rows.items[i], subject));
  }
  return cases;
}

static const Term *split_on_number(Compiler *compiler, Rows rows, const Subject *subject) {
  Kernel *kernel = compiler->inference->kernel;
  Rows others = {0};
  NumberCases cases = group_by_number(compiler->inference, rows, subject, &others);
  for (size_t i = 0; i < cases.count; i++) {
    cases.items[i]->branch = compile(compiler, cases.items[i]->rows);
    if (!cases.items[i]->branch) return NULL;
  }
  const Term *result = compile(compiler, others);
  for (size_t i = cases.count; i-- > 0;) {
    const Term *numeral = term_numeral(kernel, cases.items[i]->number, subject->term->type);
    const Term *parts[] = {term_binary(kernel, BUILTIN_EQUAL, subject->term, numeral), cases.items[i]->branch,
                           result};
    result = term_call(kernel, builtin_constant(kernel, BUILTIN_IF), ARRAY_LENGTH(parts), parts);
  }
  return result;
}

static const Term *compile(Compiler *compiler, Rows rows) {
  if (rows.count == 0) return report_missing_row(compiler);
  const Test *test = rows.items[0].tests;
  if (!test) return build_row(compiler, rows.items[0]);
  Inference *inference = compiler->inference;
  budget_descend(inference->arena->budget);
  const Term *components[2];
  const Term *result = NULL;
  if (test->pattern->kind == PATTERN_NUMBER)
    result = split_on_number(compiler, rows, test->subject);
  else if (known_is_call(inference->theory, test->subject->term, KNOWN_Pair, 2, components))
    result = split_written_pair(compiler, rows, test->subject, components);
  else
    result = split_on_constructor(compiler, rows, test->subject);
  test->subject->constructor = NULL;
  budget_ascend(inference->arena->budget);
  return result;
}

const Term *build_match(Inference *inference, PreTerm *term, Builder *build_body) {
  size_t row_count = term->match->rows.count;
  Compiler compiler = {.inference = inference,
                       .term = term,
                       .build_body = build_body,
                       .subjects = ARENA_ARRAY(inference->arena, Subject, term->count),
                       .is_reached = ARENA_ARRAY(inference->arena, bool, row_count),
                       .bodies = ARENA_ARRAY(inference->arena, const Term *, row_count)};
  for (size_t i = 0; i < term->count; i++) {
    compiler.subjects[i].term = build_term(inference, term->parts[i]);
    if (!compiler.subjects[i].term) return NULL;
  }
  Rows rows = {0};
  for (size_t i = 0; i < row_count; i++) {
    Row row = {.index = i};
    add_tests(inference, &row, term->count, compiler.subjects, term->match->rows.items[i].patterns);
    VECTOR_PUSH(inference->arena, &rows, row);
  }
  const Term *result = compile(&compiler, rows);
  for (size_t i = 0; result && i < row_count; i++)
    if (!compiler.is_reached[i])
      inference_fail(inference, "bad-match", term->match->rows.items[i].span,
                     "this row is unreachable: the rows before it match everything that it does");
  return inference->failed ? NULL : result;
}
