/* preterm.h: terms while their types are inferred. Private to the elaborator.
 *
 * Elaboration has three passes. Reading turns syntax into pre-terms, with a pending coercion wherever a term
 * flows into a context. Solving gives every type. Building makes kernel terms, and decides nothing: what a
 * coercion inserts follows from its two final types. */
#ifndef ELAB_READ_PRETERM_H
#define ELAB_READ_PRETERM_H

#include "elab/read/pretype.h"

/* What binds a variable, as far as the lints tell that apart. */
typedef enum Binds {
  BINDS_OTHER,
  BINDS_ANY,       /* `forall` */
  BINDS_WITNESS,   /* `exists` */
  BINDS_CONDITION, /* `cond` */
  BINDS_PARAMETER, /* `fun` or `let` */
  BINDS_PATTERN,
  BINDS_RESULT,
} Binds;

struct Variable {
  const char *name;
  PreType *type;
  Span span;
  Variable *shadowed;
  size_t level; /* Its place among the variables in scope. */
  bool in_program, is_used, is_being_defined;
  PreTerm *projection;  /* What a name inside a tuple binder stands for. */
  PreTerm *hypothesis;  /* Set if the name is a hypothesis's, and no term. */
  const Term *term;     /* Made on first need. */
  const Term *matched;  /* What a pattern's variable stands for, in the branch that is being built. */
  const Entity *entity; /* What a recursive function has become. */

  /* For the lints. */
  Binds binder;
  bool is_whole_pattern, is_matched;
  uint32_t premise_depth;
  uint32_t claimed_until; /* The end of its last use outside premises; 0 if there is none. */
  bool is_compared_with_itself;
};

typedef enum Role {
  ROLE_PLAIN,
  ROLE_FACTOR,   /* An operand of `*`. */
  ROLE_COMPARED, /* An operand of `=` or `<`. */
  ROLE_PROGRAM,  /* A leaf of a program: a `val`, or else an `expr`. */
  ROLE_EMBEDDED, /* No term: only the condition that a type embeds in `val`. */
} Role;

struct Coercion {
  PreType *from, *to;
  Span span;
  Role role;
  Span operator_span;
  bool is_settled;
  bool is_bias; /* Of a `sample`. */
  bool is_in_premise;
  Variable *outcome; /* Of the random position around it, until it is settled whether to apply to that. */
  Variable *applied; /* The outcome that the term is applied to; `from` is then the type of the result. */
};

typedef enum PatternKind { PATTERN_ANY, PATTERN_CONSTRUCTOR, PATTERN_NUMBER } PatternKind;

typedef struct Pattern {
  PatternKind kind;
  Variable *variable; /* Of PATTERN_ANY, unless it is `_`. */
  const Constant *constructor;
  const struct Pattern **fields;
  const Number *number;
} Pattern;

typedef struct MatchRow {
  const Pattern **patterns;
  PreTerm *body;
  Span span;
} MatchRow;

typedef struct Match {
  Span keyword_span;
  VECTOR(MatchRow) rows;
} Match;

typedef enum PreKind {
  PRE_TERM,         /* term */
  PRE_CONSTANT,     /* constant, at the pre-term's type */
  PRE_NUMERAL,      /* number */
  PRE_VARIABLE,     /* variable */
  PRE_HOLE,         /* variable: the outcome that it may depend on, or NULL */
  PRE_APPLY,        /* the function and its arguments are the parts */
  PRE_CALL,         /* constant, at the type that the parts call for */
  PRE_LAMBDA,       /* variable; the body is the part */
  PRE_COERCION,     /* coercion, of the part */
  PRE_LEAF,         /* a logic term in a program: the part, embedded and quoted unless it is an `expr` */
  PRE_CONSTRUCTION, /* number: the tag of a constructor in a program; the part gives its fields */
  PRE_CONNECTIVE,   /* symbol, on `bool` or on `prop`; a quantifier's part is a lambda */
  PRE_MATCH,        /* match; the parts are what is matched */
} PreKind;

struct PreTerm {
  PreKind kind;
  Span span;
  PreType *type;
  union {
    const Term *term;
    const Constant *constant;
    const Number *number;
    Variable *variable;
    Coercion *coercion;
    TokenKind symbol;
    Match *match;
  };
  const Term *built;  /* Of a hole, a recursive use or a hypothesis. */
  const Term *result; /* What it was last built as. */
  bool is_at_outcome; /* It stands in a random position. */
  size_t count;
  PreTerm *parts[];
};

/* ---- preterm.c: making pre-terms ---- */

PreTerm *preterm_make(Inference *inference, PreKind kind, Span span, PreType *type, size_t count);

/* Stands where an error was reported. */
PreTerm *preterm_broken(Inference *inference, Span span);
PreTerm *preterm_of_term(Inference *inference, const Term *term, Span span);
PreTerm *preterm_constant(Inference *inference, const Constant *constant, Span span);
PreTerm *preterm_known(Inference *inference, KnownName name, Span span);
PreTerm *preterm_variable(Inference *inference, Variable *variable, Span span);
PreTerm *preterm_lambda(Inference *inference, Variable *variable, PreTerm *body, Span span);
PreTerm *preterm_numeral(Inference *inference, const Number *number, bool is_real, Span span);

/* The parts must fit the constant already, and `type` is the result's. */
PreTerm *preterm_call(Inference *inference, const Constant *constant, PreType *type, Span span, size_t count,
                      PreTerm *const *parts);
const Constant *preterm_required_constant(Inference *inference, KnownName name, Span span);

#define PRETERM_PARTS(...)                                                                                   \
  ARRAY_LENGTH(((PreTerm *[]){__VA_ARGS__})), (PreTerm *[]) {                                                \
    __VA_ARGS__                                                                                              \
  }
#define CALL_KNOWN(inference, name, type, span, ...)                                                         \
  preterm_call(inference, preterm_required_constant(inference, name, span), type, span,                      \
               PRETERM_PARTS(__VA_ARGS__))
#define CALL_BUILTIN(inference, builtin, type, span, ...)                                                    \
  preterm_call(inference, builtin_constant((inference)->kernel, builtin), type, span,                        \
               PRETERM_PARTS(__VA_ARGS__))

/* ---- variable.c: bound names ---- */

Variable *variable_make(Inference *inference, const char *name, PreType *type, Span span);

/* Brings it into scope, until a variables_leave with the `in_scope.count` of before. */
void variable_enter(Inference *inference, Variable *variable);
void variables_leave(Inference *inference, size_t count);

/* Makes a variable for the NAME `node`, and enters it. Reports a name that was entered since `first`. */
Variable *variable_bind(Inference *inference, const Node *node, PreType *type, size_t first);
Variable *variable_bind_in_program(Inference *inference, const Node *node, size_t first);

/* Reads a binder of type `type`, and enters its names. */
Variable *variable_read_binder(Inference *inference, const Node *binder, PreType *type);

/* The same, for a binder that the lints know. */
Variable *variable_read_binder_of(Inference *inference, Binds binder, const Node *node, PreType *type);

/* NULL if it hides no variable. */
Variable *variable_hidden_by(const Variable *variable);
bool variable_is_capitalised(const Variable *variable);

/* Whether it, or its value if it is random, is an `int` only because nothing decided its type. */
bool variable_is_default_integer(const Variable *variable);
void variable_note_use(Inference *inference, Variable *variable, Span span);

/* NULL unless `name` is a variable or a local. */
PreType *type_of_bound_name(Inference *inference, const char *name);

/* What the NAME `node` means in a term. */
PreTerm *read_name(Inference *inference, const Node *node);

/* BUILTIN_NONE unless the kernel has a constant that is written as this name. */
Builtin builtin_named(const char *name);
void report_unknown_name(Inference *inference, const Node *node);

/* Reports `1e-9`, which parses as a call with the argument `e`. */
void refuse_scientific_notation(Inference *inference, const Node *call);

/* Completes the elaborator's mentions, in the order of the text. Comes last, also after an error. */
void inference_publish_mentions(Inference *inference);

/* ---- read*.c: reading ---- */

/* The term with its own type. `hint`, which may be NULL, is the type that it is about to be coerced to. */
PreTerm *read_term(Inference *inference, const Node *node, PreType *hint);

/* The term, coerced to `type`. */
PreTerm *read_coerced(Inference *inference, const Node *node, PreType *type);

/* The same, for the left side of `->`, `-*` or `|-`. */
PreTerm *read_premise(Inference *inference, const Node *node, PreType *type);

/* As read_coerced, but in a random position if `type` is known to be an `rv`. */
PreTerm *read_argument(Inference *inference, const Node *node, PreType *type);

PreTerm *read_application(Inference *inference, PreTerm *function, size_t count, const Node *const *arguments,
                          PreType *hint, Span span);

/* The type for the branches of an `if` or a `match`. */
PreType *branch_type(Inference *inference, PreType *hint);

/* The value of a numeral, of `-` one or of a quotient of two; else NULL. */
const Number *read_number(Inference *inference, const Node *node, bool *is_real);

PreTerm *read_unary(Inference *inference, const Node *node, PreType *hint);
PreTerm *read_binary(Inference *inference, const Node *node, PreType *hint);
PreTerm *read_chain(Inference *inference, const Node *node);
PreTerm *read_quantifier(Inference *inference, const Node *node, PreType *hint);
PreTerm *read_distributed(Inference *inference, const Node *node);
PreTerm *read_emp(Inference *inference, Span span);
PreTerm *read_cond(Inference *inference, const Node *node);
PreTerm *read_stores(Inference *inference, const Node *node);
PreTerm *read_points_to_array(Inference *inference, const Node *node);
PreTerm *read_wp(Inference *inference, const Node *program, const Node *postcondition, Span span);
PreTerm *read_triple(Inference *inference, const Node *node);
PreTerm *read_postcondition(Inference *inference, const Node *node);
PreTerm *read_match(Inference *inference, const Node *node, PreType *hint);
PreTerm *read_destructuring_let(Inference *inference, const Node *node, PreType *hint);
PreTerm *read_program(Inference *inference, const Node *node);

/* The `val` of `program f x y = e`. `self` receives the variable for `f`. */
PreTerm *read_program_function(Inference *inference, const Member *member, Variable **self);

/* For each of the programs that `and` joins: its first binder and the body under that, both of which are in
 * terms of the others' names. */
typedef struct GroupMember {
  Variable *self;
  PreTerm *binder, *body;
  bool *calls; /* For each member, whether the body mentions it. */
} GroupMember;

GroupMember *read_program_group(Inference *inference, size_t count, const Member *members);

/* NULL if `former` is NULL or has none of that name. */
const Constant *constructor_named(const TypeFormer *former, const char *name);

/* Starts a random position; the caller restores `inference->outcome`. */
Variable *random_position_enter(Inference *inference, Span span);

/* ---- coercion.c and solve.c: solving ---- */

PreTerm *coerce(Inference *inference, PreTerm *term, PreType *type);
PreTerm *coerce_as(Inference *inference, PreTerm *term, PreType *type, Role role, Span operator_span);
void coercion_require_embedding(Inference *inference, PreType *type, Span span);

/* Draws what follows from one coercion without a choice. True once it needs no more attention. */
bool coercion_settle(Inference *inference, Coercion *coercion);
void coercion_report(Inference *inference, const Coercion *coercion);

/* Settles every coercion. False after an error. */
bool inference_solve(Inference *inference);

/* ---- build.c, build_data.c and build_match.c: building. Each gives NULL after an error. ---- */

const Term *build_term(Inference *inference, PreTerm *term);
const Term *build_construction(Inference *inference, const PreTerm *term);

/* An `int` as a `real`, converted at its leaves. */
const Term *build_as_real(Inference *inference, PreTerm *term);
const Term *build_variable(Inference *inference, Variable *variable);

typedef const Term *Builder(Inference *inference, PreTerm *term);
const Term *build_match(Inference *inference, PreTerm *term, Builder *build_body);

/* Records that `term` is written at `span`, if anybody asks. Ignores NULL. */
void note_phrase(Elaborator *elaborator, Span span, const Term *term);

/* build_term for a whole term: makes sure that a NULL comes with an error. */
const Term *build_whole(Inference *inference, PreTerm *term);

#endif
