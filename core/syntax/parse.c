/* parse.c: declarations, and recovery from errors in them. */
#include "syntax/parse.h"

#include "syntax/parser.h"

/* A binary file has a fault in nearly every token. */
enum { MOST_FAULTS_REPORTED = 8 };

static const char A_DECLARATION[] = "a declaration, such as `def`, `program` or `theorem`";

/* ---- Members ---- */

static const Node *declared(Parser *parser, const Node *name) {
  if (name->text && name_is_qualified(name->text))
    parser_fail(parser, name->span, QUALIFIED_NEW_NAME, name->text);
  return name;
}

static const Node *parse_member_name(Parser *parser, DeclarationKind kind) {
  if (kind == DECLARATION_DEF && parser_peek(parser) == TOKEN_XOR) return parser_leaf(parser, NODE_NAME);
  if (kind == DECLARATION_PROGRAM && parser_peek(parser) == TOKEN_NAME) return parse_program_binder(parser);
  return parse_name(parser);
}

static void parse_parameters(Parser *parser, ParseRule *annotation, Member *member) {
  parse_binders(parser, annotation, &member->parameters);
  for (size_t i = 0; i < member->parameters.count; i++) {
    const Node *parameter = member->parameters.items[i];
    if (parameter->kind == NODE_ASCRIPTION) parameter = parameter->children[0];
    if (parameter->kind != NODE_NAME && parameter->kind != NODE_HOLE)
      parser_fail(parser, parameter->span, "expected a name or `(name : T)`, found a pattern");
  }
}

static void parse_program_member(Parser *parser, Member *member) {
  while (parser_at_binder(parser)) {
    const Node *binder = parse_program_binder(parser);
    VECTOR_PUSH(parser->arena, &member->parameters, binder);
  }
  parser_expect(parser, TOKEN_EQUAL);
  member->body = parse_program(parser);
}

static void parse_statement_member(Parser *parser, Member *member) {
  parse_parameters(parser, parse_term, member);
  parser_expect(parser, TOKEN_COLON);
  member->body = parse_term(parser);
}

static void parse_rules(Parser *parser, Member *member) {
  parser_expect(parser, TOKEN_EQUAL);
  if (parser_peek(parser) != TOKEN_BAR) parser_fail_expected(parser, "a rule, as in `| name : fact`");
  while (parser_accept(parser, TOKEN_BAR)) {
    Member rule = {.name = declared(parser, parse_name(parser))};
    if (parser->failed) return;
    parse_statement_member(parser, &rule);
    VECTOR_PUSH(parser->arena, &member->constructors,
                (ConstructorSyntax){rule.name, rule.parameters, rule.body});
  }
}

static void parse_def_member(Parser *parser, const Declaration *declaration, Member *member) {
  parse_parameters(parser, parse_type, member);
  if (parser_accept(parser, TOKEN_COLON)) member->type = parse_type(parser);
  if (declaration_attribute(declaration, "abstract") && parser_peek(parser) != TOKEN_EQUAL) return;
  if (declaration_attribute(declaration, "inductive")) {
    parse_rules(parser, member);
    return;
  }
  if (parser_accept(parser, TOKEN_DECREASING)) member->measure = parse_term_atom(parser);
  if (parser_peek(parser) != TOKEN_BAR) parser_expect(parser, TOKEN_EQUAL);
  if (parser_peek(parser) == TOKEN_BAR)
    parser_fail(parser, parser_token(parser)->span,
                "cases need `match … with`, and the rules of a predicate need `@inductive` before `def`");
  member->body = parse_term(parser);
}

static void parse_constructors(Parser *parser, Member *member) {
  member->has_leading_bar = parser_accept(parser, TOKEN_BAR);
  do {
    ConstructorSyntax constructor = {.name = declared(parser, parse_name(parser))};
    if (parser->failed) return;
    while (parser_at_type_atom(parser)) {
      const Node *field = parse_type_atom(parser);
      VECTOR_PUSH(parser->arena, &constructor.fields, field);
    }
    VECTOR_PUSH(parser->arena, &member->constructors, constructor);
  } while (parser_accept(parser, TOKEN_BAR));
}

/* Whether this token stands outside brackets in the rest of the member. */
static bool has_outer_token(const Parser *parser, TokenKind wanted) {
  size_t depth = 0;
  for (size_t i = parser->next; i < parser->end && parser->tokens[i].kind != TOKEN_AND; i++) {
    TokenKind kind = parser->tokens[i].kind;
    if (depth == 0 && kind == wanted) return true;
    depth += token_opens_bracket(kind);
    depth -= depth > 0 && token_closes_bracket(kind);
  }
  return false;
}

/* `:=` always starts an abbreviation, and `=` does where no constructor can follow it. */
static bool at_abbreviation(const Parser *parser) {
  if (has_outer_token(parser, TOKEN_BAR)) return false;
  if (parser_peek(parser) != TOKEN_EQUAL) return parser_peek(parser) == TOKEN_ASSIGN;
  TokenKind first = parser_peek_ahead(parser, 1);
  return first == TOKEN_LEFT_PAREN || first == TOKEN_TYPE_VARIABLE || has_outer_token(parser, TOKEN_STAR) ||
         has_outer_token(parser, TOKEN_ARROW);
}

static void parse_type_member(Parser *parser, const Declaration *declaration, Member *member) {
  while (parser_peek(parser) == TOKEN_TYPE_VARIABLE) {
    const Node *parameter = parser_leaf(parser, NODE_TYPE_VARIABLE);
    VECTOR_PUSH(parser->arena, &member->parameters, parameter);
  }
  if (declaration_attribute(declaration, "abstract") && parser_peek(parser) != TOKEN_EQUAL) return;
  if (at_abbreviation(parser)) {
    parser_advance(parser);
    member->type = parse_type(parser);
    return;
  }
  parser_expect(parser, TOKEN_EQUAL);
  if (!declaration_attribute(declaration, "subset")) {
    parse_constructors(parser, member);
    return;
  }
  member->predicate = parse_name(parser);
  if (!parser_at_word(parser, "by")) parser_fail_expected(parser, "`by`");
  parser_advance(parser);
  member->witness = parse_name(parser);
}

static void parse_members(Parser *parser, Declaration *declaration) {
  bool may_be_mutual = declaration->kind != DECLARATION_THEOREM && declaration->kind != DECLARATION_AXIOM;
  do {
    Member member = {.name = declared(parser, parse_member_name(parser, declaration->kind))};
    if (parser->failed) return;
    switch (declaration->kind) {
    case DECLARATION_PROGRAM: parse_program_member(parser, &member); break;
    case DECLARATION_DEF: parse_def_member(parser, declaration, &member); break;
    case DECLARATION_TYPE: parse_type_member(parser, declaration, &member); break;
    default: parse_statement_member(parser, &member); break;
    }
    VECTOR_PUSH(parser->arena, &declaration->members, member);
  } while (may_be_mutual && parser_accept(parser, TOKEN_AND));
}

/* ---- Headers ---- */

static const Node *parse_path(Parser *parser) {
  if (parser_peek(parser) == TOKEN_STRING) return parser_leaf(parser, NODE_STRING);
  return parser_missing(parser, "a path in double quotes");
}

static void parse_import(Parser *parser, Declaration *declaration) {
  declaration->subject = parse_path(parser);
  if (!parser_at_word(parser, "as")) return;
  parser_advance(parser);
  declaration->alias = declared(parser, parse_name(parser));
}

static void parse_after_keyword(Parser *parser, Declaration *declaration) {
  switch (declaration->kind) {
  case DECLARATION_NONE:
  case DECLARATION_LIBRARY: break;
  case DECLARATION_IMPORT: parse_import(parser, declaration); break;
  case DECLARATION_EVAL: declaration->subject = parse_program(parser); break;
  case DECLARATION_COMPUTE:
  case DECLARATION_FIND:
  case DECLARATION_CHECK: declaration->subject = parse_term(parser); break;
  case DECLARATION_AXIOMS: declaration->subject = parse_name(parser); break;
  default: parse_members(parser, declaration); break;
  }
}

/* Leaves the parser after the keyword, if there is one. */
static void parse_opening(Parser *parser, Declaration *declaration) {
  while (parser_peek(parser) == TOKEN_ATTRIBUTE) {
    const Node *attribute = parser_leaf(parser, NODE_NAME);
    VECTOR_PUSH(parser->arena, &declaration->attributes, attribute);
  }
  if (parser->end > 0 && !token_starts_declaration(parser_peek(parser)))
    parser_fail_expected(parser, A_DECLARATION);
  declaration->has_header_error = parser->failed;
  while (parser->next < parser->end && !token_starts_declaration(parser_token(parser)->kind)) parser->next++;
  if (parser->next == parser->end) return;
  parser->failed = false;
  declaration->kind = declaration_kind_of(parser_peek(parser));
  declaration->keyword_span = parser->tokens[parser_advance(parser)].span;
}

/* One try at the rest of a header. Its messages are held back until it is known to be the best reading. */
typedef struct Attempt {
  Declaration declaration;
  Diagnostics diagnostics;
  size_t stop; /* The first token that was not taken. */
  bool failed;
} Attempt;

static Attempt attempt_header(Parser parser, const Declaration *opening, size_t end) {
  Attempt attempt = {.declaration = *opening, .diagnostics = {.arena = parser.arena}};
  parser.diagnostics = &attempt.diagnostics;
  parser.index_brackets = &attempt.declaration.index_brackets;
  parser.end = end;
  parse_after_keyword(&parser, &attempt.declaration);
  attempt.stop = parser.next;
  attempt.failed = parser.failed;
  return attempt;
}

/* A misspelt keyword would be read as an argument in the declaration before it. So if a header does not
 * parse, it is tried again up to the first name at the margin. */
static Attempt best_attempt(const Parser *parser, const Declaration *opening) {
  Attempt whole = attempt_header(*parser, opening, parser->end);
  if (!whole.failed && whole.stop == parser->end) return whole;
  for (size_t index = parser->next; index < whole.stop; index++) {
    if (parser->tokens[index].kind != TOKEN_NAME || parser->tokens[index].column > 0) continue;
    Attempt part = attempt_header(*parser, opening, index);
    return !part.failed && part.stop == index ? part : whole;
  }
  return whole;
}

/* Whether what is left is no part of the declaration, so that the declaration stands without it. */
static bool rest_is_stray(const Parser *parser, DeclarationKind kind) {
  if (kind == DECLARATION_LIBRARY || kind == DECLARATION_IMPORT || kind == DECLARATION_AXIOMS) return true;
  return parser_token(parser)->column == 0 || parser->next + 1 == parser->end;
}

static void report_rest(Parser *parser, DeclarationKind kind, bool is_stray) {
  if (parser_peek(parser) == TOKEN_ELSE && kind == DECLARATION_PROGRAM)
    parser_fail(parser, parser_token(parser)->span,
                "this `else` has no `if`; a `then` branch with a `;` in it needs parentheses");
  if (kind == DECLARATION_THEOREM) parser_fail_expected(parser, "`proof`");
  parser_fail_expected(parser, is_stray ? A_DECLARATION : "an operator or the end of the declaration");
}

static void pass_on(const Diagnostics *held, Diagnostics *diagnostics) {
  for (size_t i = 0; i < held->count; i++) {
    const Diagnostic *item = &held->items[i];
    diagnose(diagnostics, item->severity, item->code, item->span, "%s", item->message);
    diagnose_fix(diagnostics, item->span, item->fix);
  }
}

static bool took_faulty_token(const Parser *parser) {
  for (size_t i = 0; i < parser->next; i++)
    if (token_has_error(parser->tokens[i])) return true;
  return false;
}

static void parse_whole_header(Parser *parser, Declaration *declaration) {
  parse_opening(parser, declaration);
  if (declaration->kind == DECLARATION_NONE) return;
  Attempt attempt = best_attempt(parser, declaration);
  pass_on(&attempt.diagnostics, parser->diagnostics);
  *declaration = attempt.declaration;
  parser->next = attempt.stop;
  parser->failed = attempt.failed;
  declaration->has_header_error |= attempt.failed || took_faulty_token(parser);
  if (parser->failed || parser->next == parser->end) return;
  bool is_stray = rest_is_stray(parser, declaration->kind);
  declaration->has_header_error |= !is_stray;
  report_rest(parser, declaration->kind, is_stray);
}

/* ---- Entry points ---- */

/* Adds the tokens up to the end of the text, or with `header_only` up to a `proof`, which is left unread.
 * Reports their faults. */
static void read_tokens(Arena *arena, Lexer *lexer, Aliases *aliases, bool header_only, Tokens *tokens,
                        Diagnostics *diagnostics) {
  size_t error_count = 0;
  size_t warning_count = 0; /* Counted apart, so that warnings never hide an error. */
  bool has_keyword = false;
  size_t first = tokens->count;
  for (;;) {
    Lexer before = *lexer;
    Token token = lexer_next_code(lexer);
    size_t *count = token.fault == FAULT_HIDDEN_CHARACTER ? &warning_count : &error_count;
    if (token.fault != FAULT_NONE && (*count)++ < MOST_FAULTS_REPORTED)
      token_report_fault(lexer->text, token, diagnostics);
    if (token_is_blank(token)) continue;
    has_keyword |= token_starts_declaration(token.kind);
    if (header_only && has_keyword && token.kind == TOKEN_PROOF) {
      *lexer = before;
      token.kind = TOKEN_EOF;
    }
    VECTOR_PUSH(arena, tokens, token);
    if (token.kind == TOKEN_EOF) break;
  }
  join_qualified_names(lexer->text, aliases, tokens, first);
}

static Parser parser_over(Arena *arena, Slice text, const Tokens *tokens, Diagnostics *diagnostics) {
  return (Parser){.arena = arena,
                  .diagnostics = diagnostics,
                  .text = text,
                  .tokens = tokens->items,
                  .end = tokens->count - 1};
}

/* Returns whether the header was read to its end without an error. */
static bool read_header(Arena *arena, Lexer *lexer, Aliases *aliases, Declaration *declaration,
                        Diagnostics *diagnostics) {
  declaration->text = lexer->text;
  read_tokens(arena, lexer, aliases, true, &declaration->tokens, diagnostics);
  Parser parser = parser_over(arena, lexer->text, &declaration->tokens, diagnostics);
  parse_whole_header(&parser, declaration);
  return !parser.failed;
}

Declaration *parse_header(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics) {
  Declaration *declaration = ARENA_NEW(arena, Declaration);
  Lexer lexer = lexer_start(text, 0);
  read_header(arena, &lexer, aliases, declaration, diagnostics);
  return declaration;
}

static void parse_after_header(Parser *parser, Declaration *declaration, bool is_clean) {
  bool is_theorem = declaration->kind == DECLARATION_THEOREM;
  if (parser_peek(parser) != TOKEN_PROOF) {
    if (is_theorem && is_clean)
      parser_fail(parser, declaration->members.items[0].name->span,
                  "expected `proof … qed` after this theorem");
  } else if (is_theorem || (is_clean && declaration->kind == DECLARATION_DEF)) {
    ProofSyntax *proof = parse_proof(parser);
    proof->has_error |= !is_clean;
    declaration->proof = proof;
    if (parser->next < parser->end) parser_fail_expected(parser, A_DECLARATION);
  } else if (is_clean) {
    parser_fail(parser, parser_token(parser)->span, "only a theorem or a `def` takes a proof");
  }
}

Declaration *parse_declaration(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics) {
  Declaration *declaration = ARENA_NEW(arena, Declaration);
  Lexer lexer = lexer_start(text, 0);
  bool is_clean = read_header(arena, &lexer, aliases, declaration, diagnostics);
  size_t header_end = --declaration->tokens.count;
  read_tokens(arena, &lexer, aliases, false, &declaration->tokens, diagnostics);
  Parser parser = parser_over(arena, text, &declaration->tokens, diagnostics);
  parser.next = header_end;
  parse_after_header(&parser, declaration, is_clean);
  return declaration;
}

static const Node *parse_text(Arena *arena, Slice text, Aliases *aliases, ParseRule *rule,
                              Diagnostics *diagnostics) {
  size_t errors_before = diagnostics->error_count;
  Lexer lexer = lexer_start(text, 0);
  Tokens tokens = {0};
  read_tokens(arena, &lexer, aliases, false, &tokens, diagnostics);
  Parser parser = parser_over(arena, text, &tokens, diagnostics);
  const Node *node = rule(&parser);
  if (parser.next < parser.end) parser_fail_expected(&parser, "an operator or the end of the text");
  return diagnostics->error_count > errors_before ? NULL : node;
}

const Node *parse_program_text(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics) {
  return parse_text(arena, text, aliases, parse_program, diagnostics);
}

const Node *parse_term_text(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics) {
  return parse_text(arena, text, aliases, parse_term, diagnostics);
}
