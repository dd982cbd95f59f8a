/* tree.h: syntax trees. Immutable once parsed. Spans count from the start of the declaration's text. */
#ifndef SYNTAX_TREE_H
#define SYNTAX_TREE_H

#include "syntax/token.h"

enum {
  SYNTAX_NESTING_LIMIT = 1000, /* Brackets and binders. */
  SYNTAX_DEPTH_LIMIT = 50000,  /* Any tree, flat runs of `let` or `**` included. */
};

/* Where a node stands says whether it is a type, a term, a pattern or a program. After each kind: its
 * children.
 *
 * A type is a NAME, a TYPE_VARIABLE, a HOLE, an APPLY, or a BINARY with `*` or `->`. As in a term,
 * `a * b * c` nests to the left; only `parenthesized` tells it from `(a * b) * c`.
 *
 * A binder is a NAME, a HOLE, a UNIT or a TUPLE of binders, or, outside programs, an ASCRIPTION of one.
 * `x y : T` gives two ASCRIPTIONs that share the node of T.
 *
 * The pattern of a row is a binder, TRUE, FALSE, a NUMBER, a UNARY `-` of one, an APPLY of a NAME, a LIST,
 * or a BINARY `::`, with patterns inside. */
typedef enum NodeKind {
  NODE_NAME,          /* text */
  NODE_TYPE_VARIABLE, /* text, with its quote */
  NODE_NUMBER,        /* text: `12` or `0.25`, for number_parse */
  NODE_STRING,        /* text, without its quotes */
  NODE_HOLE,
  NODE_UNIT,
  NODE_TRUE,
  NODE_FALSE,
  NODE_TUPLE,  /* two or more */
  NODE_APPLY,  /* the function, then one or more arguments. `frameable P` is one, as is `fst p` in a term */
  NODE_UNARY,  /* the operand. `symbol` is MINUS or NOT, or in a term BOX, UPDATE or ENTAILS (`|- Q`) */
  NODE_BINARY, /* left, right. `symbol` is any infix operator, `;` and `:=` and `|-` included */
  NODE_IF,     /* condition, then, else; a program may lack the last */
  NODE_LET,    /* binder, value, body */
  NODE_FUN,    /* one or more binders, the body */
  NODE_LIST,   /* none or more */
  NODE_MATCH,  /* a ROW without a body: what is matched. Then one or more ROWs */
  NODE_ROW,    /* one pattern for each matched term, the body */

  /* Terms only. */
  NODE_CHAIN,         /* `0 < p <= 1`: two or more BINARY links; neighbours share the node between them */
  NODE_ASCRIPTION,    /* a term or a binder, its type */
  NODE_FORALL,        /* one or more binders, the body */
  NODE_EXISTS,        /* the same */
  NODE_COND,          /* binder, distribution, body */
  NODE_EMP,           /* none */
  NODE_SURE,          /* the term */
  NODE_WP,            /* program, POSTCONDITION */
  NODE_TRIPLE,        /* precondition, program, POSTCONDITION */
  NODE_POSTCONDITION, /* binder, assertion; or only the assertion */

  /* Programs only. */
  NODE_REC, /* the function's own NAME or HOLE, one or more binders, the body */
  NODE_FLIP,
  NODE_REF, /* the operand, as for the next four */
  NODE_FST,
  NODE_SND,
  NODE_SAMPLE,
  NODE_LOAD,
  NODE_INDEX,  /* `a[i]`: the array, the position */
  NODE_SPLICE, /* `$(t)`: the term */
} NodeKind;

typedef struct Node Node;
typedef VECTOR(const Node *) Nodes;

struct Node {
  NodeKind kind;
  TokenKind symbol;
  Span span;        /* Without the parentheses around it. */
  Span symbol_span; /* Of an operator, or else of the node's first token. */
  bool parenthesized;
  uint32_t depth;
  const char *text;
  size_t count;
  const Node *const *children;
};

static inline const Node *node_last(const Node *node) {
  return node->children[node->count - 1];
}

typedef enum DeclarationKind {
  DECLARATION_NONE, /* Comments or stray text, with no keyword. */
  DECLARATION_LIBRARY,
  DECLARATION_IMPORT,
  DECLARATION_PROGRAM,
  DECLARATION_DEF,
  DECLARATION_TYPE,
  DECLARATION_THEOREM, /* Or `lemma`. */
  DECLARATION_AXIOM,
  DECLARATION_EVAL,
  DECLARATION_COMPUTE,
  DECLARATION_CHECK,
  DECLARATION_FIND,
  DECLARATION_AXIOMS,
} DeclarationKind;

/* A constructor of a datatype, or a rule of an inductive predicate. */
typedef struct ConstructorSyntax {
  const Node *name;
  Nodes fields;           /* Types. Of a rule: binders, as a theorem has them. */
  const Node *conclusion; /* Of a rule. */
} ConstructorSyntax;

/* One name that a declaration declares; `and` joins several. What is not written is NULL or empty. */
typedef struct Member {
  const Node *name;

  /* Of a program: binders. Of a type: TYPE_VARIABLEs. Of a def, a theorem or an axiom: each a NAME, a HOLE
   * or an ASCRIPTION of one; in a theorem or an axiom what is ascribed is a type or a hypothesis. */
  Nodes parameters;
  const Node *type;    /* A def's result, or what an abbreviation stands for. */
  const Node *measure; /* `decreasing (t)` */
  const Node *body;    /* A program, a def's term (none if @abstract or @inductive), or the statement. */
  VECTOR(ConstructorSyntax) constructors;
  bool has_leading_bar;
  const Node *predicate, *witness; /* The NAMEs of `@subset type t = predicate by witness`. */
} Member;

typedef struct ProofItem ProofItem;
typedef VECTOR(ProofItem) ProofBlock;

/* A step, or a bullet with its block, which may be empty. */
struct ProofItem {
  bool is_bullet;
  Span span;                     /* A bullet's reaches from its `-` to the end of its block. */
  size_t first_token, end_token; /* In the declaration's tokens, the end excluded. */
  ProofBlock block;
};

typedef struct ProofSyntax {
  Span keyword_span;
  Span qed_span; /* Empty, after the last step, if `qed` is missing. */
  ProofBlock block;
  bool has_error; /* One was reported: the steps may be run, but prove nothing. */
} ProofSyntax;

typedef VECTOR(size_t) TokenIndices;

typedef struct Declaration Declaration;

struct Declaration {
  DeclarationKind kind;
  Slice text;                  /* Borrowed. */
  Tokens tokens;               /* Without comments. The last is TOKEN_EOF. */
  TokenIndices index_brackets; /* In the header, the `[` of each `a[i]`. */
  Span keyword_span;
  Nodes attributes; /* NAMEs: the text lacks the `@`, the span has it. */

  /* An error was reported before `proof`. Only the members' names can be relied on then; the names are
   * there so that uses of a broken declaration need not be reported as unknown. */
  bool has_header_error;
  VECTOR(Member) members;

  /* The STRING of `import`, the program of `#eval`, the term of `#compute`, `#check` and `#find`, the NAME of
   * `#axioms`. */
  const Node *subject;
  const Node *alias; /* The NAME after the `as` of an import, or NULL. */

  const ProofSyntax *proof; /* NULL if there is none, which for a theorem is reported as an error. */
};

DeclarationKind declaration_kind_of(TokenKind keyword);

/* The attribute with this name, or NULL. */
const Node *declaration_attribute(const Declaration *declaration, const char *name);

#endif
