/* format_indent.c: the spaces that start lines. A proof is indented by its structure. In a term or a program
 * the author says which line is under which, and only the distances are made regular. */
#include "syntax/format_sheet.h"

#include "syntax/character.h"

enum { INDENT = 2, HANGING_INDENT = 4 };

/* Lines that stood at one column, and the first token of the latest. */
typedef struct Level {
  uint32_t old, column;
  const Piece *line;
} Level;

typedef VECTOR(Level) Levels;

typedef struct Indenter {
  const Sheet *sheet;
  Levels levels; /* Each deeper than the one before. */
  uint32_t unit; /* What the author indents by. */
} Indenter;

static Level *top(const Levels *levels) {
  return &levels->items[levels->count - 1];
}

/* Sets the columns of the line that `first` starts. */
static void place_line(const Sheet *sheet, Piece *first, uint32_t column) {
  first->spaces = first->column = column;
  for (Piece *piece = first; piece->token.kind != TOKEN_EOF && piece[1].breaks == 0; piece++) {
    for (uint32_t at = piece->token.span.start; at < piece->token.span.end; at++)
      column = column_after(column, (unsigned char)sheet->declaration->text.bytes[at], TAB_WIDTH);
    piece[1].column = column += piece[1].spaces;
  }
}

/* ---- The later lines of a term or a program ---- */

/* The token on `line` that `piece` stood right under, or NULL. */
static const Piece *token_above(const Piece *line, const Piece *piece) {
  if (piece->token.follows_tab) return NULL;
  const Piece *above = line + 1;
  while (above->breaks == 0 && above->token.column < piece->token.column) above++;
  return above->breaks == 0 && above->token.column == piece->token.column ? above : NULL;
}

/* The column that keeps `piece` lined up with a token of its parent's line, or 0. A short way in, only the
 * first token in a bracket counts: any other is there by chance. */
static uint32_t aligned_column(Level parent, const Piece *piece) {
  const Piece *above = token_above(parent.line, piece);
  if (!above || token_starts_declaration(above[-1].token.kind)) return 0;
  uint32_t near = token_opens_bracket(above[-1].token.kind) ? 0 : HANGING_INDENT;
  return piece->token.column > parent.old + near && above->column > parent.column + near ? above->column : 0;
}

static uint32_t deeper_column(const Indenter *indenter, Level parent, const Piece *piece) {
  uint32_t aligned = aligned_column(parent, piece);
  if (aligned) return aligned;
  return parent.column + (piece->token.column - parent.old <= indenter->unit ? INDENT : HANGING_INDENT);
}

static void indent_line(Indenter *indenter, Piece *piece) {
  Levels *levels = &indenter->levels;
  uint32_t most = UINT32_MAX;
  for (; top(levels)->old > piece->token.column; levels->count--) most = top(levels)->column;
  Level parent = *top(levels);
  uint32_t column =
      parent.old == piece->token.column ? parent.column : deeper_column(indenter, parent, piece);
  if (column > most) column = most;
  if (parent.old == piece->token.column) levels->count--;
  VECTOR_PUSH(indenter->sheet->arena, levels, (Level){piece->token.column, column, piece});
  place_line(indenter->sheet, piece, column);
}

/* A run of tokens whose lines continue the line of `head`, and go `indent` deeper than it. */
typedef struct Section {
  const Piece *head;
  size_t first, end;
  uint32_t indent;
} Section;

static bool closes_under_head(Section section, const Piece *piece) {
  return token_closes_group(piece->token.kind) && piece->in_step &&
         piece->token.column <= section.head->token.column;
}

static const Piece *shallowest_line(const Sheet *sheet, Section section) {
  const Piece *found = NULL;
  for (size_t i = section.first; i < section.end; i++) {
    const Piece *piece = sheet_token(sheet, i);
    if (piece->breaks == 0 || closes_under_head(section, piece)) continue;
    if (!found || piece->token.column < found->token.column) found = piece;
  }
  return found;
}

static void start_levels(Indenter *indenter, Section section, const Piece *shallowest) {
  const Piece *head = section.head;
  uint32_t old = shallowest->token.column;
  uint32_t distance = old > head->token.column ? old - head->token.column : 0;
  uint32_t aligned = aligned_column((Level){head->token.column, head->column, head}, shallowest);
  bool shows_unit = !aligned && section.indent == INDENT && distance > INDENT;
  indenter->unit = shows_unit ? distance : INDENT;
  indenter->levels.count = 0;
  VECTOR_PUSH(indenter->sheet->arena, &indenter->levels,
              (Level){old, aligned ? aligned : head->column + section.indent, head});
}

static void indent_section(Indenter *indenter, Section section) {
  const Piece *shallowest = shallowest_line(indenter->sheet, section);
  if (shallowest) start_levels(indenter, section, shallowest);
  for (size_t i = section.first; i < section.end; i++) {
    Piece *piece = sheet_token(indenter->sheet, i);
    if (piece->breaks == 0) continue;
    if (closes_under_head(section, piece))
      place_line(indenter->sheet, piece, section.head->column);
    else
      indent_line(indenter, piece);
  }
}

/* ---- Headers ---- */

static bool ends_member(TokenKind kind) {
  return kind == TOKEN_AND || kind == TOKEN_PROOF || kind == TOKEN_EOF;
}

/* The index of the `:`, `=` or `:=` after a member's parameters, or `first` if its declaration takes none. */
static size_t parameters_end(const Declaration *declaration, size_t first) {
  bool is_statement = declaration->kind == DECLARATION_THEOREM || declaration->kind == DECLARATION_AXIOM;
  size_t depth = 0;
  size_t index = first;
  for (; declaration->members.count > 0; index++) {
    TokenKind kind = declaration->tokens.items[index].kind;
    bool starts_body = is_statement ? kind == TOKEN_COLON : kind == TOKEN_EQUAL || kind == TOKEN_ASSIGN;
    if (ends_member(kind) || (depth == 0 && starts_body)) break;
    depth += token_opens_bracket(kind);
    depth -= token_closes_bracket(kind);
  }
  return index;
}

/* Takes the index of the keyword or the `and` before a member, and returns that of its end. */
static size_t indent_member(Indenter *indenter, size_t opening, const Piece *head) {
  const Declaration *declaration = indenter->sheet->declaration;
  size_t body = parameters_end(declaration, opening + 1);
  size_t end = body;
  while (!ends_member(declaration->tokens.items[end].kind)) end++;
  indent_section(indenter, (Section){head, opening + 1, body, HANGING_INDENT});
  indent_section(indenter, (Section){head, body, end, INDENT});
  return end;
}

static void indent_header(Indenter *indenter) {
  const Sheet *sheet = indenter->sheet;
  const Piece *head = sheet_token(sheet, 0);
  for (size_t index = 0; index < sheet->declaration->tokens.count;) {
    Piece *piece = sheet_token(sheet, index);
    if (piece->token.kind == TOKEN_PROOF || piece->token.kind == TOKEN_EOF) return;
    if (piece->breaks > 0 || index == 0) {
      place_line(sheet, piece, 0);
      head = piece;
    }
    index = piece->token.kind == TOKEN_ATTRIBUTE ? index + 1 : indent_member(indenter, index, head);
  }
}

static void keep_header(const Sheet *sheet) {
  const Token *tokens = sheet->declaration->tokens.items;
  for (size_t i = 0; tokens[i].kind != TOKEN_PROOF && tokens[i].kind != TOKEN_EOF; i++)
    if (sheet_token(sheet, i)->breaks > 0) place_line(sheet, sheet_token(sheet, i), tokens[i].column);
}

/* ---- Proofs ---- */

static void indent_block(Indenter *indenter, ProofBlock block, uint32_t column) {
  for (size_t i = 0; i < block.count; i++) {
    const ProofItem *item = &block.items[i];
    Piece *head = sheet_token(indenter->sheet, item->first_token);
    if (head->breaks > 0) place_line(indenter->sheet, head, column);
    if (item->is_bullet)
      indent_block(indenter, item->block, column + INDENT);
    else
      indent_section(indenter, (Section){head, item->first_token + 1, item->end_token, INDENT});
  }
}

/* ---- Comments on lines of their own ---- */

/* That of the code below, unless the comment stood deeper: then it belongs to code above. */
static uint32_t comment_column(const Levels *above, const Piece *comment, const Piece *below) {
  uint32_t column = below->token.kind == TOKEN_QED ? INDENT : below->column;
  if (comment->token.column <= below->token.column && below->token.kind != TOKEN_EOF) return column;
  size_t count = 0;
  while (count < above->count && above->items[count].old <= comment->token.column) count++;
  return count > 0 && above->items[count - 1].column > column ? above->items[count - 1].column : column;
}

static void note_code(const Sheet *sheet, Levels *above, const Piece *piece) {
  while (above->count > 0 && (top(above)->old >= piece->token.column || top(above)->column >= piece->column))
    above->count--;
  VECTOR_PUSH(sheet->arena, above, (Level){piece->token.column, piece->column, piece});
}

static void indent_comments(const Sheet *sheet) {
  Levels above = {0};
  size_t next_code = 0;
  for (size_t i = 0; i < sheet->pieces.count; i++) {
    Piece *piece = &sheet->pieces.items[i];
    if (!token_is_blank(piece->token)) {
      if (piece->breaks > 0 || piece->starts_item) note_code(sheet, &above, piece);
      next_code++;
    } else if (piece->breaks > 0) {
      bool continues = piece->breaks == 1 && token_is_blank(piece[-1].token) && piece->token.column > 0 &&
                       piece[-1].token.column == piece->token.column;
      place_line(sheet, piece,
                 continues ? piece[-1].column : comment_column(&above, piece, sheet_token(sheet, next_code)));
    }
  }
}

void sheet_indent(Sheet *sheet, bool keeps_header) {
  Indenter indenter = {.sheet = sheet};
  for (size_t i = 0; i < sheet->pieces.count; i++)
    if (i == 0 || sheet->pieces.items[i].breaks > 0) place_line(sheet, &sheet->pieces.items[i], 0);
  if (keeps_header)
    keep_header(sheet);
  else
    indent_header(&indenter);
  if (sheet->declaration->proof) indent_block(&indenter, sheet->declaration->proof->block, INDENT);
  indent_comments(sheet);
}

void sheet_adopt_columns(Sheet *sheet) {
  for (Piece *piece = sheet->pieces.items; piece < sheet->pieces.items + sheet->pieces.count; piece++) {
    piece->token.column = piece->column;
    piece->token.follows_tab = false;
  }
}
