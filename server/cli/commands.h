/* commands.h: one function for each command. Each returns the exit status. */
#ifndef SERVER_CLI_COMMANDS_H
#define SERVER_CLI_COMMANDS_H

#include "amaryllis.h"
#include "server/cli/arguments.h"

int command_check(Arena *arena, AmyWorkspace *workspace, const Options *options);
int command_eval(Arena *arena, AmyWorkspace *workspace, const Options *options);
int command_at_place(Arena *arena, AmyWorkspace *workspace, const Options *options); /* goals, trace */
int command_fmt(Arena *arena, AmyWorkspace *workspace, const Options *options);

#endif
