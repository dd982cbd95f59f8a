/* What the tokens alone say of a document: its symbols, its folds, and what is being typed. */
#include "document/editor/resolve.h"
#include "document/workspace/update.h"
#include "elab/known/hint.h"

#include "syntax/character.h"

/* ---- Symbols ---- */

static NameKind kind_declared_by(DeclarationKind kind) {
  switch (kind) {
  case DECLARATION_PROGRAM: return NAME_PROGRAM;
  case DECLARATION_DEF: return NAME_DEFINITION;
  case DECLARATION_TYPE: return NAME_TYPE;
  case DECLARATION_THEOREM:
  case DECLARATION_AXIOM: return NAME_THEOREM;
  default: return NAME_UNKNOWN;
  }
}

static int nesting_change(TokenKind kind) {
  return (token_opens_bracket(kind) || kind == TOKEN_MATCH) - token_closes_group(kind);
}

/* The fields of a constructor have these operators only in brackets. */
static bool is_abbreviation(const Unit *unit) {
  Lexer lexer = lexer_start(source_text(unit->source), 0);
  for (int depth = 0;;) {
    TokenKind kind = lexer_next_code(&lexer).kind;
    if (kind == TOKEN_EOF || kind == TOKEN_BAR) return false;
    if (depth == 0 && (kind == TOKEN_STAR || kind == TOKEN_ARROW)) return true;
    depth += nesting_change(kind);
  }
}

/* What a name after a `|` declares: a constructor, or a rule of an inductive predicate. */
static NameKind kind_of_alternatives(const Unit *unit) {
  if (unit->kind == DECLARATION_DEF) return unit_has_text(unit, "@inductive") ? NAME_THEOREM : NAME_UNKNOWN;
  bool is_datatype =
      unit->kind == DECLARATION_TYPE && !unit_has_text(unit, "@subset") && !is_abbreviation(unit);
  return is_datatype ? NAME_CONSTRUCTOR : NAME_UNKNOWN;
}

static NameKind kind_declared_after(const Unit *unit, TokenKind before, NameKind alternative) {
  if (before == TOKEN_BAR || (before == TOKEN_EQUAL && alternative == NAME_CONSTRUCTOR)) return alternative;
  bool joins = before == TOKEN_AND && (unit->kind == DECLARATION_TYPE || unit->kind == DECLARATION_DEF ||
                                       unit->kind == DECLARATION_PROGRAM);
  return token_starts_declaration(before) || joins ? kind_declared_by(unit->kind) : NAME_UNKNOWN;
}

static void add_symbols(Arena *arena, EditorSymbols *symbols, const Unit *unit) {
  Lexer lexer = lexer_start(source_text(unit->source), 0);
  size_t member = SIZE_MAX;
  NameKind alternative = kind_of_alternatives(unit);
  int depth = 0;
  Token before = lexer_next_code(&lexer);
  for (Token token = lexer_next_code(&lexer); token.kind != TOKEN_EOF;
       before = token, token = lexer_next_code(&lexer)) {
    AmyRange range = unit_range(unit, unit->source, token.span);
    NameKind kind = token.kind == TOKEN_NAME
                        ? kind_declared_after(unit, before.kind, depth > 0 ? NAME_UNKNOWN : alternative)
                        : NAME_UNKNOWN;
    depth += nesting_change(token.kind);
    if (kind != NAME_UNKNOWN) {
      EditorSymbol symbol = {source_part(arena, unit->source, token.span), kind, range, range};
      if (kind != NAME_CONSTRUCTOR) {
        symbol.range.start = (size_t)unit->start + before.span.start;
        member = symbols->count;
      }
      if (member != SIZE_MAX) VECTOR_PUSH(arena, symbols, symbol);
    }
    bool separates =
        token.kind == TOKEN_AND || (token.kind == TOKEN_BAR && depth == 0 && alternative == NAME_THEOREM);
    if (member != SIZE_MAX && !separates) symbols->items[member].range.end = range.end;
  }
}

EditorSymbols editor_symbols(Arena *arena, AmyDocument *document) {
  workspace_update(document->workspace);
  EditorSymbols symbols = {0};
  for (size_t i = 0; i < document->units.count; i++) add_symbols(arena, &symbols, document->units.items[i]);
  return symbols;
}

/* ---- Folds ---- */

typedef struct Folder {
  Arena *arena;
  const AmyDocument *document;
  const Unit *unit;
  EditorFolds folds;
} Folder;

static size_t line_at(const Folder *folder, uint32_t offset) {
  return amy_position_of(folder->document, (size_t)folder->unit->start + offset, AMY_UTF8).line;
}

static void add_fold(Folder *folder, Span span, bool is_comment) {
  EditorFold fold = {line_at(folder, span.start), line_at(folder, span.end), is_comment};
  if (fold.first_line < fold.last_line) VECTOR_PUSH(folder->arena, &folder->folds, fold);
}

static void fold_comments(Folder *folder) {
  Lexer lexer = lexer_start(source_text(folder->unit->source), 0);
  Span run = {0, 0};
  for (Token token = {.kind = TOKEN_INVALID}, before = token; token.kind != TOKEN_EOF; before = token) {
    token = lexer_next(&lexer);
    bool is_comment = token.kind == TOKEN_COMMENT || token.kind == TOKEN_DOC_COMMENT;
    bool is_alone =
        before.span.end == 0 || line_at(folder, before.span.end) < line_at(folder, token.span.start);
    if (is_comment && run.end > 0 && line_at(folder, token.span.start) <= line_at(folder, run.end) + 1) {
      run.end = token.span.end;
      continue;
    }
    if (run.end > 0) add_fold(folder, run, true);
    run = is_comment && is_alone ? token.span : (Span){0, 0};
  }
}

/* A bullet reaches to the first line that is no deeper than its dash. */
static void fold_bullets(Folder *folder, Tokens tokens) {
  Tokens open = {0};
  for (size_t i = index_token_at(tokens, folder->unit->source->outline.proof_start) + 1; i <= tokens.count;
       i++) {
    Token token = i < tokens.count ? tokens.items[i] : (Token){.starts_line = true};
    if (!token.starts_line) continue;
    while (open.count > 0 && open.items[open.count - 1].column >= token.column)
      add_fold(folder, (Span){open.items[--open.count].span.start, tokens.items[i - 1].span.end}, false);
    if (token.kind == TOKEN_MINUS) VECTOR_PUSH(folder->arena, &open, token);
  }
}

static void fold_code(Folder *folder) {
  const Outline *outline = &folder->unit->source->outline;
  if (outline->kind == DECLARATION_NONE) return;
  add_fold(folder, (Span){outline->keyword_span.start, outline->code_end}, false);
  if (outline->proof_start == outline->length) return;
  if (line_at(folder, outline->proof_start) > line_at(folder, outline->keyword_span.start))
    add_fold(folder, (Span){outline->proof_start, outline->code_end}, false);
  Arena scratch = {0};
  fold_bullets(folder, index_tokens(&scratch, folder->unit->source, NULL));
  arena_release(&scratch);
}

EditorFolds editor_folds(Arena *arena, AmyDocument *document) {
  workspace_update(document->workspace);
  Folder folder = {.arena = arena, .document = document};
  for (size_t i = 0; i < document->units.count; i++) {
    folder.unit = document->units.items[i];
    fold_comments(&folder);
    fold_code(&folder);
  }
  return folder.folds;
}

/* ---- What is being typed ---- */

static EditorSpotKind kind_of_spot(const Unit *unit, Token token, size_t offset) {
  Slice text = source_text(unit->source);
  if (token.kind == TOKEN_COMMENT || token.kind == TOKEN_DOC_COMMENT || token.kind == TOKEN_NUMBER ||
      token.fault == FAULT_UNCLOSED_COMMENT)
    return SPOT_PROSE;
  if (text.bytes[token.span.start] == '"') {
    bool is_inside = offset < token.span.end || token.fault == FAULT_UNCLOSED_STRING;
    return unit->kind == DECLARATION_IMPORT && is_inside ? SPOT_IMPORT_PATH : SPOT_PROSE;
  }
  bool is_in_open_proof = token.span.start > unit->source->outline.proof_start && !unit_has_text(unit, "qed");
  return token.column == 0 && !is_in_open_proof ? SPOT_DECLARATION_START : SPOT_CODE;
}

static bool is_qualifier(const AmyDocument *document, const Unit *unit, Token alias, Token dot) {
  if (alias.kind != TOKEN_NAME || dot.kind != TOKEN_DOT || alias.span.end != dot.span.start) return false;
  Arena scratch = {0};
  bool is_alias = binding_seen(document, unit->place, NAMES_OF_ALIASES,
                               source_part(&scratch, unit->source, alias.span)) != NULL;
  arena_release(&scratch);
  return is_alias;
}

EditorSpot editor_spot(AmyDocument *document, size_t offset) {
  workspace_update(document->workspace);
  const Unit *unit = offset > 0 ? document_unit_at(document, offset - 1) : NULL;
  if (!unit) return (EditorSpot){SPOT_DECLARATION_START, offset};
  Lexer lexer = lexer_start(source_text(unit->source), 0);
  size_t inside = offset - unit->start;
  Token before = {0};
  Token token = lexer_next(&lexer);
  for (; token.kind != TOKEN_EOF && token.span.end < inside; token = lexer_next(&lexer)) before = token;
  if (token.kind == TOKEN_EOF || token.span.start >= inside)
    return (EditorSpot){byte_ends_line(unit->source->bytes[inside - 1]) ? SPOT_DECLARATION_START : SPOT_CODE,
                        offset};
  if (is_qualifier(document, unit, before, token)) return (EditorSpot){SPOT_MEMBER, offset};
  if (unit->source->bytes[token.span.start] == '@')
    return (EditorSpot){SPOT_ATTRIBUTE, (size_t)unit->start + token.span.start + 1};
  if (before.kind == TOKEN_HASH && before.span.end == token.span.start) token = before;
  EditorSpotKind kind = kind_of_spot(unit, token, inside);
  bool is_word = token.kind == TOKEN_NAME || token.kind == TOKEN_HASH ||
                 (token.kind >= TOKEN_HASH_LIBRARY && token.kind <= TOKEN_XOR);
  if (!is_word && kind != SPOT_PROSE && kind != SPOT_IMPORT_PATH) return (EditorSpot){SPOT_CODE, offset};
  return (EditorSpot){kind, (size_t)unit->start + token.span.start + (kind == SPOT_IMPORT_PATH)};
}

const char *editor_attribute(size_t index, const char **summary) {
  const HintAttribute *row = NULL;
  for (size_t i = 0; (row = hint_attribute_at(i)); i++)
    if (row->summary && index-- == 0) break;
  *summary = row ? row->summary : NULL;
  return row ? row->name : NULL;
}

const char *editor_declaration_keyword(size_t index) {
  size_t kind = TOKEN_HASH_LIBRARY + 1 + index;
  if (kind <= TOKEN_AXIOM) return token_spelling((TokenKind)kind);
  if (kind == TOKEN_AXIOM + 1) return token_spelling(TOKEN_PROOF);
  return kind == TOKEN_AXIOM + 2 ? token_spelling(TOKEN_QED) : NULL;
}

EditorAbbreviation editor_abbreviation(size_t index) {
  static const EditorAbbreviation ENTRIES[] = {
#define ABBREVIATION(typed, symbol) {"\\" typed, symbol},
#include "syntax/abbreviations.def"
#undef ABBREVIATION
  };
  return index < ARRAY_LENGTH(ENTRIES) ? ENTRIES[index] : (EditorAbbreviation){0};
}
