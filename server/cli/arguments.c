#include "server/cli/arguments.h"

#include "server/failure.h"

#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>
#include <uv.h>

enum { JOB_LIMIT = 256, MIB = 1 << 20 };

static const double BUDGET_LIMIT = 1e6;

const char *options_help(void) {
  return "Amaryllis checks proofs about probabilistic programs.\n"
         "\n"
         "Usage:\n"
         "  amaryllis check [--json] PATH...         check files, or the .amy files in folders\n"
         "  amaryllis eval [--json] [FILE] -e EXPR   show the exact distribution of a closed program\n"
         "  amaryllis goals [--json] FILE:LINE:COL   show the goals at a place in a proof\n"
         "  amaryllis trace [--json] FILE:LINE[:COL] show what `auto` did in a step, or where it gave up\n"
         "  amaryllis fmt [--check] PATH...          format files, or the .amy files in folders\n"
         "  amaryllis lsp                            run the language server on standard input and output\n"
         "\n"
         "The file `-` is standard input, and `fmt -` writes to standard output.\n"
         "\n"
         "Options:\n"
         "  --json            print one JSON value\n"
         "  --strict          with check, exit with 1 on a warning too\n"
         "  --check           with fmt, write nothing, and exit with 1 if a file would change\n"
         "  --budget FACTOR   scale the limits on the work and memory of a step or a run (default: 1)\n"
         "  --jobs N          check on N threads (default: one for each core)\n"
         "  --memory MIB      use fewer threads while they hold more than this (default: 3072, times the "
         "budget)\n"
         "  --help            show this text\n"
         "  --version         show the version\n"
         "\n"
         "The exit status is 0 if there is no error and every theorem is proved without `sorry` or an axiom\n"
         "of yours, 1 otherwise, and 2 for a wrong call or an unreadable file. NO_COLOR turns colour off.\n";
}

bool options_read_number(const char *text, int64_t least, int64_t most, int64_t *number) {
  char *end = NULL;
  *number = strtoll(text, &end, 10);
  return isdigit((unsigned char)text[0]) && *end == '\0' && least <= *number && *number <= most;
}

static bool set_budget(Options *options, const char *value) {
  char *end = NULL;
  options->budget = strtod(value, &end);
  return *end == '\0' && options->budget > 0 && options->budget <= BUDGET_LIMIT;
}

static bool set_jobs(Options *options, const char *value) {
  int64_t jobs = 0;
  if (!options_read_number(value, 1, JOB_LIMIT, &jobs)) return false;
  options->jobs = (size_t)jobs;
  return true;
}

static bool set_memory(Options *options, const char *value) {
  int64_t mebibytes = 0;
  if (!options_read_number(value, 1, INT32_MAX, &mebibytes)) return false;
  options->memory = (uint64_t)mebibytes * MIB;
  return true;
}

static bool set_client_process(Options *options, const char *value) {
  return options_read_number(value, 0, INT32_MAX, &options->client_process);
}

static bool set_json(Options *options, const char *value) {
  (void)value;
  options->json = true;
  return true;
}

static bool set_program(Options *options, const char *value) {
  options->program = value;
  return true;
}

static bool set_only_checks(Options *options, const char *value) {
  (void)value;
  options->only_checks = true;
  return true;
}

static bool set_strict(Options *options, const char *value) {
  (void)value;
  options->is_strict = true;
  return true;
}

#define ONLY(command) (1U << (command))

typedef struct OptionKind {
  const char *name;
  unsigned commands;
  const char *expected; /* NULL if it takes no value. */
  bool (*set)(Options *options, const char *value);
} OptionKind;

static const OptionKind OPTION_KINDS[] = {
    {"--json", ONLY(COMMAND_CHECK) | ONLY(COMMAND_EVAL) | ONLY(COMMAND_GOALS) | ONLY(COMMAND_TRACE), NULL,
     set_json},
    {"--strict", ONLY(COMMAND_CHECK), NULL, set_strict},
    {"--check", ONLY(COMMAND_FMT), NULL, set_only_checks},
    {"--budget", ~0U, "a factor above 0 and up to 1000000", set_budget},
    {"--jobs", ~0U, "a number from 1 to 256", set_jobs},
    {"--memory", ~0U, "a number of MiB", set_memory},
    {"-e", ONLY(COMMAND_EVAL), "a program", set_program},
    {"--stdio", ONLY(COMMAND_LSP), NULL, NULL}, /* Clients pass it; there is no other transport. */
    {"--clientProcessId", ONLY(COMMAND_LSP), "a process id", set_client_process},
};

typedef struct CommandKind {
  const char *name;
  Command command;
  size_t least, most;
  const char *expected;
} CommandKind;

static const CommandKind COMMAND_KINDS[] = {
    {"check", COMMAND_CHECK, 1, SIZE_MAX, "at least one file or folder"},
    {"eval", COMMAND_EVAL, 0, 1, "at most one file"},
    {"goals", COMMAND_GOALS, 1, 1, "one place, written FILE:LINE:COL"},
    {"trace", COMMAND_TRACE, 1, 1, "one place, written FILE:LINE or FILE:LINE:COL"},
    {"fmt", COMMAND_FMT, 1, SIZE_MAX, "at least one file or folder"},
    {"lsp", COMMAND_LSP, 0, 0, "no file"},
};

typedef struct Parser {
  Arena *arena;
  char **next, **end;
  Options *options;
  const CommandKind *command;
  VECTOR(const OptionKind *) given;
} Parser;

/* The functions that parse return what is wrong, or NULL. */
static const char *parse_known_option(Parser *parser, const OptionKind *kind, const char *value) {
  if (value && !kind->expected) return text_format(parser->arena, "`%s` takes no value", kind->name);
  if (!value && kind->expected) {
    if (parser->next == parser->end)
      return text_format(parser->arena, "expected %s after `%s`", kind->expected, kind->name);
    value = *parser->next++;
  }
  VECTOR_PUSH(parser->arena, &parser->given, kind);
  if (!kind->set || kind->set(parser->options, value)) return NULL;
  return text_format(parser->arena, "expected %s after `%s`, but found `%s`", kind->expected, kind->name,
                     value);
}

static const char *parse_option(Parser *parser, const char *argument) {
  const char *equals = strchr(argument, '=');
  const char *name =
      equals ? text_from_bytes(parser->arena, argument, (size_t)(equals - argument)) : argument;
  for (size_t i = 0; i < ARRAY_LENGTH(OPTION_KINDS); i++)
    if (text_equal(name, OPTION_KINDS[i].name))
      return parse_known_option(parser, &OPTION_KINDS[i], equals ? equals + 1 : NULL);
  return text_format(parser->arena, "there is no option `%s`", name);
}

static const char *parse_word(Parser *parser, const char *word) {
  if (parser->command) {
    VECTOR_PUSH(parser->arena, &parser->options->operands, word);
    return NULL;
  }
  for (size_t i = 0; i < ARRAY_LENGTH(COMMAND_KINDS); i++)
    if (text_equal(word, COMMAND_KINDS[i].name)) parser->command = &COMMAND_KINDS[i];
  return parser->command ? NULL : text_format(parser->arena, "there is no command `%s`", word);
}

/* The formatted text would run together with the names of the files. */
static bool mixes_input_with_files(const Options *options) {
  if (options->command != COMMAND_FMT || options->only_checks || options->operands.count < 2) return false;
  for (size_t i = 0; i < options->operands.count; i++)
    if (text_equal(options->operands.items[i], OPTIONS_STANDARD_INPUT)) return true;
  return false;
}

static const char *finish_command(Parser *parser) {
  const CommandKind *command = parser->command;
  if (!command) return "expected a command";
  parser->options->command = command->command;
  for (size_t i = 0; i < parser->given.count; i++)
    if (!(parser->given.items[i]->commands & ONLY(command->command)))
      return text_format(parser->arena, "`%s` has no option `%s`", command->name,
                         parser->given.items[i]->name);
  if (command->command == COMMAND_EVAL && !parser->options->program)
    return "`eval` takes a program, after `-e`";
  if (mixes_input_with_files(parser->options)) return "`fmt -` takes no other path";
  size_t count = parser->options->operands.count;
  if (command->least <= count && count <= command->most) return NULL;
  return text_format(parser->arena, "`%s` takes %s", command->name, command->expected);
}

static bool is_option(const char *argument) {
  return argument[0] == '-' && argument[1] != '\0' && argument[1] != ':';
}

static const char *parse_arguments(Parser *parser) {
  bool options_ended = false;
  while (parser->next < parser->end) {
    const char *argument = *parser->next++;
    const char *problem = NULL;
    if (options_ended || !is_option(argument)) {
      problem = parse_word(parser, argument);
    } else if (text_equal(argument, "--")) {
      options_ended = true;
    } else if (text_equal(argument, "--help") || text_equal(argument, "-h")) {
      parser->options->command = COMMAND_HELP;
      return NULL;
    } else if (text_equal(argument, "--version")) {
      parser->options->command = COMMAND_VERSION;
      return NULL;
    } else {
      problem = parse_option(parser, argument);
    }
    if (problem) return problem;
  }
  return finish_command(parser);
}

static size_t core_count(void) {
#if UV_VERSION_HEX >= 0x012c00
  return uv_available_parallelism();
#else
  long count = sysconf(_SC_NPROCESSORS_ONLN); /* Ubuntu 22.04 has libuv 1.43. */
  return count > 0 ? (size_t)count : 1;
#endif
}

/* Even where the mistake comes before `--json`, or the command is unknown. */
static bool expects_json(const Parser *parser) {
  if (parser->command && (parser->command->command == COMMAND_FMT || parser->command->command == COMMAND_LSP))
    return false;
  for (char **next = parser->next; next < parser->end && !text_equal(*next, "--"); next++)
    if (text_equal(*next, "--json")) return true;
  return parser->options->json;
}

bool options_parse(Arena *arena, int count, char **arguments, Options *options) {
  *options = (Options){.budget = 1, .jobs = core_count()};
  Parser parser = {.arena = arena, .next = arguments, .end = arguments + count, .options = options};
  const char *problem = parse_arguments(&parser);
  if (problem)
    failure_report(expects_json(&parser), "usage", "%s; `amaryllis --help` shows the usage", problem);
  return !problem;
}
