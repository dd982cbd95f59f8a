/* printer.h: what the parts of the printer share. */
#ifndef ELAB_PRINT_PRINTER_H
#define ELAB_PRINT_PRINTER_H

#include "elab/elab.h"
#include "elab/print/layout.h"
#include "elab/print/shape.h"
#include "syntax/precedence.h"

enum { INDENT = 2 };

/* Where something is printed. */
typedef struct Place {
  Level level;   /* The loosest that it may be without parentheses. */
  bool is_last;  /* Nothing follows that a binder would reach over. */
  bool is_typed; /* The surroundings fix its type, so a coercion to that type would be inserted again. */
} Place;

typedef struct Printer Printer;
typedef void PrintRule(Printer *printer, Shape *shape, Place place);

/* What the usual notation leaves out, and a site can be made to show. The most intrusive comes last. */
typedef enum Detail {
  DETAIL_BINDER_TYPE, /* `fun x : int => …`, `{ (K : rv int). … }` */
  DETAIL_COERCION,    /* `to_real n`, `stores embed L mu`, `0.5` in a program */
  DETAIL_TYPE,        /* `([] : list int)` */
  DETAIL_OUTCOME,     /* `sure(fun o => X o = 1)` */
  DETAIL_SPLICE,      /* `$(EIf c a b)` */
  DETAIL_CONSTANT,    /* `weakest_pre E Φ` */
  DETAIL_COUNT,
} Detail;

/* For each detail, which sites show it. A zeroed one has none. */
typedef struct Details {
  bool *sites[DETAIL_COUNT];
  size_t site_count;
} Details;

/* What is to be printed. */
typedef struct Request {
  const Term *term;
  PrintRule *rule;
  const Entity *entity;
  bool is_program; /* The text is a program, and not a term. */
  bool is_exact;   /* It must also tell a value from the operation that gives it. */
  bool is_sketch;  /* It need not read back. */
} Request;

struct Printer {
  Theory *theory;
  Arena *arena;
  Layout layout;
  const Request *request;
  Details details;
  Census census;                      /* Its names are those that a bound variable must not have. */
  VECTOR(const char *) bound;         /* Those of them that are bound here, outermost first. */
  VECTOR(const char *) program_names; /* Bound by the program around this place. */
  TextMap free;                       /* From a name to the free variable that has it. */
  Map names;                          /* Of the free variables, by their ids. */

  /* The text is for the elaborator: it binds no hypothesis, and what no user can write has a stand-in. */
  bool is_for_reading;
  const Local *locals;
  size_t stand_in_count;
};

/* The level of the forms that reach as far right as they can. */
#define LEVEL_BINDER LEVEL_NONE

/* `if` and `:=` in programs are printed as if they had levels, so that a nested `if` never takes an outer
 * `else`. */
#define LEVEL_IF LEVEL_ASSIGNMENT
#define LEVEL_STORE LEVEL_IFF

/* Between brackets or keywords. */
static inline Place place_inside(bool is_typed) {
  return (Place){LEVEL_ENTAILMENT, true, is_typed};
}

static inline bool is_call(const Printer *printer, const Shape *shape, KnownName name, size_t count) {
  return shape_is_call(printer->theory, shape, name, count);
}

static inline Shape *without_value(const Printer *printer, Shape *shape) {
  return is_call(printer, shape, KNOWN_EVal, 1) ? shape->arguments[0] : shape;
}

static inline void emit(Printer *printer, const char *text) {
  layout_text(&printer->layout, text);
}

static inline bool shows(const Printer *printer, const Shape *shape, Detail detail) {
  const bool *sites = printer->details.sites[detail];
  return sites && shape->site != NO_SITE && sites[shape->site];
}

/* ---- print.c ---- */

Printer printer_start(Theory *theory);
const char *print_request(Theory *theory, Request request, size_t width);

/* Lays out the request's term. */
Printer printer_run(Theory *theory, const Request *request, Details details, bool is_for_reading);

/* Opens a group for a form at `level`, after a parenthesis if `place` needs one; `place` then becomes the
 * inside. The result is for printer_leave. */
bool printer_enter(Printer *printer, Place *place, Level level);
void printer_leave(Printer *printer, bool has_parenthesis);

/* The operator between two operands, with a place to break the line before it. */
void emit_operator(Printer *printer, TokenKind symbol);
void emit_numeral(Printer *printer, const Number *number, Place place);

/* The items, with commas between them. */
typedef VECTOR(Shape *) Shapes;
void emit_items(Printer *printer, const char *open, const Shapes *items, const char *close, PrintRule *rule,
                bool is_typed);

/* ---- print_detail.c ---- */

/* Few details, under which the text reads back as the term. None if none are needed, or if none help. */
Details details_needed(Theory *theory, const Request *request, const Census *census);

/* ---- print_reading.c ---- */

/* Whether the text with these details is read as the request's term. */
bool reads_back(Theory *theory, const Request *request, Details details);

/* ---- print_name.c ---- */

/* Decides which of the census's variables keep their names. */
void printer_name_variables(Printer *printer);

/* Of a constant, a free variable or a name literal. */
const char *printer_name_of(Printer *printer, const Term *leaf);

/* Gives the variable a name that clashes with nothing, until printer_unbind goes back to an earlier count
 * of `bound`. */
const char *printer_bind(Printer *printer, Variable *variable);
void printer_unbind(Printer *printer, size_t count);

/* ---- print_type.c ---- */

const char *type_text(Theory *theory, const Type *type, Level level);

/* ---- print_term.c ---- */

PrintRule emit_term, emit_random, emit_application;

/* An `rv expr`, as a program. */
PrintRule emit_random_program;

/* Whether it is an operator that is short of operands and is not written by name, so that it prints as a
 * `fun`. */
bool lacks_operands(const Printer *printer, const Shape *shape);

/* An argument, in a random position if its parameter has type `rv T`. */
void emit_argument(Printer *printer, Shape *argument, Level level, bool is_last);

/* ---- print_coercion.c ---- */

/* The `x` of `VList VInt x` and the like, if the coercion is the one that notation inserts; else NULL. */
Shape *coerced_data(const Printer *printer, const Shape *shape);

/* The same, and also the `x` of `VInt x`, `VNum x`, `VBool x` and `VLoc x`. */
Shape *embedded_term(const Printer *printer, const Shape *shape);

/* Whether it is a function into `val` that notation inserts, with its arguments. */
bool is_embedding(const Printer *printer, const Shape *shape);

/* Whether the text of `shape`, with its coercions hidden, still says what type it has. */
bool shows_type(const Printer *printer, const Shape *shape);

/* Prints a coercion as what it coerces. False, with nothing printed, if it is none or must be shown. */
bool emit_coercion(Printer *printer, Shape *shape, Place place);

/* The components of a right-nested `pair`. */
Shapes tuple_components(const Printer *printer, Shape *tuple, KnownName pair);

/* ---- print_binder.c ---- */

PrintRule emit_lambda, emit_quantifier, emit_cond, emit_let, emit_if, emit_match;

/* ---- print_specification.c ---- */

PrintRule emit_entailment, emit_wp, emit_sure, emit_stores;

/* ---- print_program.c ---- */

PrintRule emit_program;

/* The `x` of `Named "x"`, or NULL. */
const char *program_binder_name(const Printer *printer, const Shape *binder);

/* `0.25`, which unlike `1/4` is no division. NULL if it is whole, or has no short decimal. */
const char *decimal_text(Arena *arena, const Number *number);

/* Whether it is a VRec whose binders are literal. */
bool is_function_value(const Printer *printer, const Shape *shape);

/* ` x y = body`, for the value or the expression that a `program` names. */
void emit_program_definition(Printer *printer, Shape *definition);

/* ---- data.c ---- */

/* A constructor with its fields, as a program, a value or a coerced term. `rule` prints the fields. False,
 * with nothing printed, if it is none. */
bool emit_construction(Printer *printer, Shape *shape, Place place, PrintRule *rule);
bool is_construction(const Printer *printer, Shape *shape);

bool is_program_match(const Printer *printer, const Shape *shape);

/* `a[i]`; and that or `a[i] := v`. */
bool is_array_read(const Printer *printer, Shape *shape);
bool is_array_access(const Printer *printer, Shape *shape);

PrintRule emit_program_match, emit_array_access;

#endif
