-- What a user does in Neovim, and what they then see. test_neovim.py runs each function.
local cases = {}

local PROOFS = [[
/// Swaps *two* facts: `p \/ q` is <not> one /* of them.
theorem swap (p q : bool) (hp : p) (hq : q) : q /\ p
proof
  split
  - exact hq
  - exact hp
qed

theorem later (m : int) : forall k : int. k < m -> k < m
proof
  intro k lt
  exact lt
qed
]]

local BROKEN = PROOFS:gsub("exact hq", "exact hp"):gsub("exact lt", "left")
local BROKEN_MARKS = { "5: exact hp", "12: left" }

local SWAP_CONTEXT = "  p q : bool\n  hp : p\n  hq : q\n"
local SWAP_GOAL = "Goal\n" .. SWAP_CONTEXT .. "⊢ q /\\ p"

local function start_with(editor, text, marks)
  editor.start()
  editor.open("a.amy", text)
  editor.expect(editor.errors, marks or {})
end

local function executable(name, script)
  vim.fn.writefile({ "#!/bin/sh", script }, name)
  vim.fn.setfperm(name, "rwx------")
  return vim.fn.fnamemodify(name, ":p")
end

-- Checking

function cases.breaking_a_step_marks_it_alone_until_undone(editor)
  start_with(editor, PROOFS)
  editor.keys("5G$rp")
  editor.expect(editor.errors, { "5: exact hp" })
  editor.expect_text(editor.goals, "Goal\n" .. SWAP_CONTEXT .. "⊢ q\n\n▌ ")
  assert(select(2, editor.goals():gsub("hq : q", "")) == 1, "the goal is shown twice")
  editor.keys("12G^Cleft<Esc>")
  editor.expect(editor.errors, BROKEN_MARKS)
  editor.lua("vim.cmd('undo 0')")
  editor.expect(editor.errors, {})
  editor.expect(function()
    return editor.goals():find("▌")
  end, nil)
end

function cases.the_goal_that_auto_left_is_shown_as_code(editor)
  start_with(editor, "theorem t (n : int) : n = n /\\ 0 < n\nproof\n  sorry\nqed\n", { "1: t" })
  editor.keys("3G^Cauto<Esc>0")
  editor.expect_text(editor.goals, "▌ `auto` could not prove this", "\nat the goal\n  n : int\n  ⊢ 0 < n")
end

function cases.an_example_is_broken_read_and_mended(editor)
  start_with(editor, table.concat(vim.fn.readfile(vim.env.AMARYLLIS_ROOT .. "/examples/basics.amy"), "\n"))
  editor.keys("/^theorem negate_coin<CR>/^ *- <CR>^wCexact missing<Esc>")
  local place = { editor.cursor()[1], 4 }
  editor.expect(editor.errors, { place[1] .. ": exact missing" })
  editor.keys("gg]e")
  editor.expect(editor.cursor, place)
  editor.expect_text(editor.goals, "conditioned on\n  B = b  from Ber (1/2)\n", "⊢ wp f L", "▌ ", "`missing`")
  editor.keys("?Ber (1<CR>K")
  editor.expect_text(editor.floating_text, "true   1/2  0.5  ███", "false  1/2  0.5  ███")
  editor.keys("u")
  editor.expect(editor.errors, {})
end

function cases.columns_are_right_after_wide_characters(editor)
  start_with(editor, "theorem t (𝔼 P : prop) : 𝔼 ∗ P ⊢ 𝔼 ∗ P\nproof\n  /* 𝔼𝔼 ∗∗ */ sorry\nqed\n")
  editor.keys("3G$b")
  editor.expect_text(editor.goals, "Goal\n  𝔼 P : prop")
  editor.keys("gg$sabsent<Esc>")
  editor.expect(editor.errors, { "1: absent" })
  editor.keys("G]e")
  editor.expect("getline('.')[col('.') - 1:]", "absent")
end

function cases.a_file_with_crlf_a_bom_and_an_odd_name_is_checked(editor)
  editor.start()
  editor.open("é 100% #.amy", "\239\187\191" .. BROKEN:gsub("\n", "\r\n"))
  editor.expect(editor.errors, BROKEN_MARKS)
  editor.keys("5G$rq")
  editor.expect(editor.errors, { BROKEN_MARKS[2] })
end

function cases.a_carriage_return_within_a_line_loses_no_edit(editor)
  local function signs()
    editor.errors()
    return editor.eval("map(sign_getplaced('%', { 'group': 'amaryllis.theorems' })[0].signs, 'v:val.name')")
  end
  start_with(editor, (PROOFS:gsub("exact hq", "exact hq\r")))
  editor.keys("5GA nonsense<Esc>")
  editor.expect(signs, { "AmaryllisFailed", "AmaryllisProved" })
  editor.keys("0C  - exact hq<Esc>")
  editor.expect(signs, { "AmaryllisProved", "AmaryllisProved" })
  editor.keys("8GA<C-v><CR> <Esc>12G0C  left<Esc>")
  editor.expect(signs, { "AmaryllisProved", "AmaryllisFailed" })
  editor.keys("8G0D")
  editor.expect(editor.errors, { BROKEN_MARKS[2] })
  editor.keys("12G^Cexact lt<Esc>")
  editor.expect(editor.errors, {})
end

function cases.a_buffer_is_checked_before_and_after_it_has_a_name(editor)
  editor.start()
  editor.keys(":set filetype=amaryllis<CR>i#check /* 𝔼∗ */ absent<Esc>")
  editor.expect(editor.errors, { "1: absent" })
  for _, command in ipairs({ "write first.amy", "saveas second.amy", "edit" }) do
    editor.keys(":" .. command .. "<CR>$ciw1<Esc>")
    editor.expect(editor.errors, {})
    editor.keys("ciwabsent<Esc>:write<CR>")
    editor.expect(editor.errors, { "1: absent" })
  end
end

function cases.random_editing_ends_as_a_fresh_start_does(editor)
  local edits = { "x", "dd", "yyp", "J", "u", "<C-r>", "i𝔼<Esc>", "a ∗ <Esc>", "r∗", "r∧", "oé𝔼 x<Esc>", "i<CR><Esc>",
    "dw", "D", "ciw𝔽<Esc>", "Vjd", ">>", "Gdd", "Go#check ∀<Esc>", ":%s/𝔼/𝔽/ge<CR>", "o#check 𝔼 ∗ y<Esc>" }
  local function diagnostics()
    editor.errors()
    return editor.lua([[return vim.tbl_map(function(each)
      return table.concat({ each.lnum, each.col, each.end_lnum, each.end_col, each.message }, " ")
    end, vim.diagnostic.get(0))]])
  end
  start_with(editor, PROOFS)
  math.randomseed(1)
  for _ = 1, 12 do
    for _ = 1, 15 do
      editor.keys(("%dG%d|"):format(math.random(editor.eval("line('$')")), math.random(20)))
      editor.keys(edits[math.random(#edits)])
    end
    local edited = diagnostics()
    editor.keys(":AmaryllisRestart<CR>")
    editor.expect(diagnostics, edited)
  end
end

function cases.hover_shows_the_statement_and_its_comment(editor)
  start_with(editor, PROOFS)
  editor.keys("2GwK")
  editor.expect_text(editor.floating_text, "swap", "q /\\ p", "Swaps *two* facts: `p \\/ q` is <not> one /* of them.")
end

function cases.markup_in_a_name_or_a_comment_stays_text(editor)
  local comments = { "# <b>a</b> &amp; [b](c) ![d](e) \\*", "```lua", "- %{execute('cquit')}", "vim: set tabstop=3 :" }
  editor.start()
  editor.keys(":set nomodeline<CR>")
  editor.open("a.amy", "/// " .. table.concat(comments, "\n/// ") .. "\ndef __x__ : int = 1\n")
  editor.expect(editor.errors, {})
  editor.keys(":set modeline<CR>5GwK")
  editor.expect_text(editor.floating_text, "def __x__ : int", unpack(comments))
  editor.keys("K")
  editor.expect("[nvim_win_get_config(0).relative != '', &tabstop]", { 1, 8 })
end

-- The goal window

function cases.goals_follow_the_cursor(editor)
  start_with(editor, PROOFS)
  editor.expect(editor.goals, "Not in a proof")
  editor.keys("4G")
  editor.expect(editor.goals, SWAP_GOAL)
  editor.keys("$")
  editor.expect(editor.goals, "Goal 1 of 2\n" .. SWAP_CONTEXT .. "⊢ q\n\nGoal 2 of 2\n" .. SWAP_CONTEXT .. "⊢ p")
  editor.keys("11G$")
  editor.expect(editor.goals, "Goal\n  m : int\n  k : int\n  lt : k < m\n⊢ k < m")
  editor.expect(function()
    return editor.goal_lines_in("AmaryllisChanged")
  end, { "  k : int", "  lt : k < m", "⊢ k < m" })
  editor.expect("[&filetype, winnr('$')]", { "amaryllis", 2 })
end

function cases.the_other_goals_are_folded_to_their_conclusions(editor)
  start_with(editor, PROOFS)
  editor.keys("4G$")
  editor.expect_text(editor.goals, "Goal 2 of 2")
  editor.keys("<C-w>wG")
  editor.expect("[foldclosed(1), foldclosed('$'), foldtextresult(7)]", { -1, 7, "▸ Goal 2 of 2  ⊢ p" })
  editor.keys("<CR>")
  editor.expect("foldclosed('$')", -1)
end

function cases.hypotheses_come_in_their_groups(editor)
  start_with(editor, [[
theorem t (P : prop) (B : rv bool) : box P ** B ~ Ber (1/2) |- P
proof
  intro (HP, HB)
  sorry
qed
]])
  editor.keys("4G")
  editor.expect_text(editor.goals, "persistent\n  HP : ", "spatial\n  HB : B ~ Ber (1/2)\n⊢ P")
end

function cases.the_goal_says_what_is_conditioned_on(editor)
  start_with(editor, [[
theorem t (B : rv bool) : B ~ Ber (1/2) |- cond b ~ Ber (1/2). sure(B = b)
proof
  intro HB
  condition B as b
  sorry
qed
]])
  editor.keys("5G")
  editor.expect_text(editor.goals, "conditioned on\n  B = b  from Ber (1/2)\n")
end

function cases.closed_laws_and_conditionings_have_charts(editor)
  start_with(editor, [[
theorem t (B : rv bool) (K : rv int) : B ~ Ber (1/4) ** K ~ Unif 13 |- cond b ~ Ber (1/4). emp
proof
  intro (HB, HK)
  condition B as b
  sorry
qed
]])
  editor.keys("5G")
  editor.expect_text(editor.goals, "  B = b\n    true   1/4  █████▍\n    false  3/4  " .. ("█"):rep(16) .. "\n",
    "  K ~ Unif 13\n    0       1/13  █", "    others  1/13")
end

function cases.a_narrow_window_breaks_terms_at_spaces(editor)
  editor.start({ options = { server = vim.env.AMARYLLIS, goals_position = "right" } })
  editor.open("a.amy", "theorem t (L : rv loc) : L |-> 1000 ** L |-> 2000000 |- L |-> 3\nproof\n  sorry\nqed\n")
  editor.keys("3G")
  editor.expect_text(editor.goals, "⊢ L |-> 1000 ** L |-> 2000000\n  |- L |-> 3")
  editor.keys(":vertical resize 20<CR>l")
  editor.expect_text(editor.goals, "⊢ L |-> 1000 ** L |-> 2000000 |- L |-> 3")
end

function cases.a_half_typed_step_keeps_the_goal(editor)
  start_with(editor, PROOFS)
  editor.keys("4Gcc")
  for key in ("def /* ("):gmatch(".") do
    editor.keys(key)
    editor.expect([[luaeval('require("amaryllis.goals").is_current()')]], true)
    assert(editor.goals():find(SWAP_CONTEXT .. "⊢ q /\\ p", 1, true), editor.goals())
  end
  editor.expect("mode()", "i")
  editor.keys("<Esc>gg")
  editor.expect(editor.goals, "Not in a proof")
end

function cases.a_slow_server_is_announced_and_late_answers_are_dropped(editor)
  start_with(editor, PROOFS)
  editor.expect(editor.goals, "Not in a proof")
  editor.lua([[
    local panel = require("amaryllis.panel")
    local show = panel.show
    panel.show = function(page)
      vim.g.saw_stale = vim.g.saw_stale or vim.tbl_contains(page.lines, "  m : int")
      show(page)
    end
  ]])
  editor.signal_server("sigstop")
  for _, keys in ipairs({ "11G", "12G", "4G" }) do
    editor.keys(keys)
  end
  editor.expect(editor.goals, "(checking…)")
  editor.signal_server("sigcont")
  editor.expect(editor.goals, SWAP_GOAL)
  editor.expect("g:saw_stale", false)
end

function cases.the_conclusion_stays_in_sight(editor)
  local binders = ""
  for index = 1, 40 do
    binders = binders .. (" (h%d : %d < n)"):format(index, index)
  end
  start_with(editor, "theorem t (n : int)" .. binders .. " : n = 0\nproof\n  left\nqed\n", { "3: left" })
  editor.keys("3G")
  editor.expect_text(function()
    return editor.goals(true)
  end, "  h40 : 40 < n\n⊢ n = 0\n\n▌ ")
end

function cases.a_closed_goal_window_stays_closed_until_asked_for(editor)
  start_with(editor, PROOFS)
  editor.keys("4G<C-w>o")
  editor.keys("jk")
  editor.expect("winnr('$')", 1)
  editor.keys("\\g")
  editor.expect(editor.goals, SWAP_GOAL)
  editor.keys("\\g")
  editor.expect("winnr('$')", 1)
end

function cases.the_goal_window_comes_and_goes_with_the_source(editor)
  start_with(editor, PROOFS)
  editor.keys("4G:edit notes.txt<CR>")
  editor.expect("winnr('$')", 1)
  editor.keys("<C-^>")
  editor.expect(editor.goals, SWAP_GOAL)
  editor.keys(":tab split<CR>")
  editor.expect("[tabpagenr(), winnr('$')]", { 2, 2 })
  editor.keys(":quit<CR>")
  editor.expect("[tabpagenr('$'), winnr('$')]", { 1, 2 })
  editor.keys(":bdelete<CR>")
  editor.expect("[winnr('$'), bufname(), &l:statusline =~ 'Goals']", { 1, "notes.txt", 0 })
  editor.keys(":edit a.amy<CR>4G")
  editor.expect(editor.goals, SWAP_GOAL)
  editor.keys(":set filetype=text<CR>")
  editor.expect("[winnr('$'), maparg(']e')]", { 1, "" })
end

function cases.one_quit_is_enough(editor)
  start_with(editor, PROOFS)
  editor.keys("4G")
  editor.expect(editor.goals, SWAP_GOAL)
  editor.send_last_keys(":quit<CR>")
  assert(editor.has_exited())
end

-- Jumps, the list and the signs

function cases.jumps_visit_the_failing_steps(editor)
  start_with(editor, BROKEN .. "lemma open : true\nproof\n  sorry\nqed\n", BROKEN_MARKS)
  local first, second = { 5, 4 }, { 12, 2 }
  local moves = { { "]e", first }, { "]e", second }, { "]e", first }, { "[e", second }, { "[e", first },
    { "gg0<Esc>2]e", second }, { "<C-o>", { 1, 0 } }, { ":AmaryllisPrevious<CR>", second } }
  for _, move in ipairs(moves) do
    editor.keys(move[1])
    editor.expect(editor.cursor, move[2])
  end
  editor.keys("ggdG")
  editor.expect(editor.errors, {})
  editor.keys("]e")
  editor.expect(editor.notices, "Amaryllis: no failing or admitted step")
end

function cases.the_list_has_failing_and_admitted_steps_and_keeps_up(editor)
  start_with(editor, (BROKEN:gsub("left", "sorry")), { BROKEN_MARKS[1] })
  local entries = "map(getloclist(0), 'v:val.lnum .. v:val.type')"
  editor.keys("\\l")
  editor.expect(entries, { "5E", "12W" })
  editor.keys("<CR>$rq")
  editor.expect(entries, { "12W" })
end

function cases.each_theorem_has_a_sign_for_its_status(editor)
  start_with(editor, PROOFS .. "lemma open (n : int) : n <= n\nproof\n  sorry\nqed\n")
  editor.keys(":AmaryllisGoals<CR>")
  editor.expect(editor.signs, { "2 ✓", "9 ✓", "14 ?" })
  editor.keys("5G$rpggO<Esc>")
  editor.expect(editor.signs, { "3 ✗", "10 ✓", "15 ?" })
  editor.keys("uu9G5dd")
  editor.expect(editor.signs, { "2 ✓", "9 ?" })
  editor.signal_server("sigkill")
  editor.expect(editor.signs, {})
end

function cases.signs_follow_the_changes_to_a_long_list(editor)
  local text = "lemma first : 0 < 1\nproof\n  auto\nqed\n"
  for index = 1, 600 do
    text = text .. ("lemma t%d : 0 < 1\nproof\n  exact first\nqed\n"):format(index)
  end
  local function last_sign()
    return editor.lua([[
      local signs = vim.fn.sign_getplaced("%", { group = "amaryllis.theorems" })[1].signs
      return #signs > 0 and { #signs, signs[#signs].lnum, signs[#signs].name }
    ]])
  end
  start_with(editor, text)
  editor.expect(last_sign, { 601, 2401, "AmaryllisProved" })
  editor.keys("3G^Csorry<CR><Esc>6G4dd")
  editor.expect(last_sign, { 600, 2398, "AmaryllisAdmitted" })
end

function cases.signs_of_a_long_list_stay_with_their_theorems_during_a_check(editor)
  local text = "program up n = up (n + 1)\n"
  for index = 1, 600 do
    text = text .. ("lemma t%d : 0 < 1\nproof\n  auto\nqed\n"):format(index)
  end
  local first_sign = "sign_getplaced('%', { 'group': 'amaryllis.theorems' })[0].signs[0].lnum"
  editor.start({ options = { server = vim.env.AMARYLLIS, arguments = { "--budget", "100" } } })
  editor.open("a.amy", text)
  editor.expect(editor.errors, {})
  editor.expect(first_sign, 2)
  editor.lua([[vim.fn.append(1, { "lemma wrong : false proof qed", "#eval up 0" })]])
  editor.expect("len(nvim_buf_get_extmarks(0, nvim_create_namespace('amaryllis.progress'), 0, -1, {})) > 0", 1)
  local line = editor.eval(first_sign)
  assert(line == 4, "the first sign is on line " .. line)
  editor.keys("2G2dd")
  editor.expect(editor.errors, {})
  editor.expect(first_sign, 2)
end

function cases.a_false_theorem_is_marked_as_refuted(editor)
  editor.start()
  editor.open("a.amy", "theorem unfair : { emp } flip { X. X ~ Ber (1/3) }\nproof\n  sorry\nqed\n")
  editor.expect(editor.signs, { "1 ⊥" })
  editor.expect_text(editor.goals, "probability 1/2, not 1/3")
end

function cases.signs_mark_what_is_being_checked(editor)
  editor.start({ options = { server = vim.env.AMARYLLIS, arguments = { "--budget", "100" } } })
  editor.open("a.amy", "program up n = up (n + 1)\n#eval\n  up 0")
  local signs = "map(nvim_buf_get_extmarks(0, nvim_create_namespace('amaryllis.progress'), 0, -1, {}), 'v:val[1] + 1')"
  editor.expect(signs, { 2, 3 })
  editor.keys("G^dw")
  editor.expect(signs, {})
end

-- The server's other features

---Has the next menu answered with the first item that holds `text`.
local function pick(editor, text)
  editor.lua([[
    local wanted = ...
    vim.ui.select = function(items, options, choose)
      for index, item in ipairs(items) do
        if options.format_item(item):find(wanted, 1, true) then return choose(item, index) end
      end
      vim.notify(vim.inspect(vim.tbl_map(options.format_item, items)))
    end
  ]], text)
end

function cases.completion_offers_hypotheses(editor)
  start_with(editor, (PROOFS:gsub("lt", "smaller_one")))
  editor.keys(":set completeopt=menu<CR>12G$ciwsmaller_<C-x><C-o>")
  editor.expect("getline(12)", "  exact smaller_one")
end

function cases.code_actions_mend_a_slip_and_suggest_a_step(editor)
  start_with(editor, (PROOFS:gsub("exact lt", "sorry") .. "def twice (count : int) : int = 2 * cuont"), { "14: cuont" })
  pick(editor, "count")
  editor.keys("]egra")
  editor.expect("getline(14)", "def twice (count : int) : int = 2 * count")
  editor.expect(editor.errors, {})
  pick(editor, "exact lt")
  editor.keys("12G^gra")
  editor.expect("getline(12)", "  exact lt")
end

function cases.a_lemma_is_found_by_a_pattern_and_inserted(editor)
  start_with(editor, "axiom cells (L : rv loc) : L |-> 7 |- emp\nlemma t (L : rv loc) : L |-> 7 |- emp\n"
    .. "proof\n  exact\nqed", { "4: exact" })
  pick(editor, "cells (L : rv loc) : L |-> 7 |- emp")
  editor.keys("4G$:AmaryllisSearch _ |-> 7<CR>")
  editor.expect("getline(4)", "  exact cells")
  editor.expect(editor.errors, {})
  editor.keys(":AmaryllisSearch _ |-> 12345<CR>")
  editor.expect_text(editor.notices, "no lemma matches _ |-> 12345")
  editor.keys("\\s_ + absent<CR>")
  editor.expect_text(editor.notices, "`absent`")
end

function cases.the_trace_of_a_step_opens_in_a_window(editor)
  start_with(editor, "lemma t (P Q : prop) : P ** Q |- Q\nproof\n  auto\nqed", {})
  editor.keys("1G\\t")
  editor.expect_text(editor.notices, "no proof step has run on this line")
  editor.keys("3G:AmaryllisTrace<CR>")
  editor.expect("getline(1)", "- ⊢ P ** Q |- Q")
  editor.keys("q")
  editor.expect("getline(3)", "  auto")
end

function cases.a_trace_replaces_the_last_and_gives_the_cursor_back(editor)
  start_with(editor, "lemma t (P Q : prop) : P |- Q\nproof\n  auto\n  sorry\nqed", { "1: t", "3: auto" })
  editor.keys(":belowright vsplit<CR>3G")
  local source, windows = editor.eval("win_getid()"), editor.eval("winnr('$')")
  for _, keys in ipairs({ "\\t", "<C-w>p\\t" }) do
    editor.keys(keys)
    editor.expect("[&filetype, winnr('$')]", { "amaryllis_trace", windows + 1 })
  end
  editor.expect("synIDattr(synID(search('gave up'), col('.'), 1), 'name')", "amaryllisTraceFailure")
  editor.keys("q")
  editor.expect("[win_getid(), winnr('$')]", { source, windows })
end

function cases.a_late_trace_does_not_interrupt_typing(editor)
  start_with(editor, PROOFS)
  editor.signal_server("sigstop")
  editor.keys("4G\\tA //")
  editor.signal_server("sigcont")
  editor.expect(editor.errors, {})
  editor.expect("len(luaeval('vim.tbl_keys(require(\"amaryllis.server\").client().requests)'))", 0)
  editor.keys(" kept<Esc>")
  editor.expect("getline(4)", "  split // kept")
end

function cases.names_are_followed_listed_and_renamed(editor)
  start_with(editor, PROOFS .. "#check Ber")
  editor.keys("12G$gd")
  editor.expect(editor.cursor, { 11, 10 })
  editor.keys(":doautocmd CursorHold<CR>")
  local namespace = "values(filter(nvim_get_namespaces(), 'v:key =~ \"references\"'))[0]"
  editor.expect(("len(nvim_buf_get_extmarks(0, %s, 0, -1, {}))"):format(namespace), 2)
  editor.lua("vim.ui.input = function(_, answer) answer('below') end")
  editor.keys("grn")
  editor.expect("getline(11, 12)", { "  intro k below", "  exact below" })
  editor.expect(editor.errors, {})
  editor.keys("grr")
  editor.expect("map(getqflist(), 'v:val.lnum')", { 11, 12 })
  editor.keys(":cclose<CR>:call win_gotoid(bufwinid('a.amy'))<CR>:write<CR>G$gd")
  editor.expect("[getline('.')[:6], expand('<cword>')]", { "def Ber", "Ber" })
  editor.expect(editor.errors, {})
end

function cases.newer_versions_colour_random_variables_hint_and_fold(editor)
  start_with(editor, "def fair (x : rv bool) (y : bool) = x ~ Ber (1/2) ** y\n#compute (fun k => k + 1) 41\n" .. PROOFS)
  if editor.eval("has('nvim-0.11')") == 0 then
    return editor.expect("[&l:foldexpr, &l:omnifunc]", { "0", "v:lua.vim.lsp.omnifunc" })
  end
  local function is_random(column)
    return editor.lua([[return vim.iter(vim.inspect_pos(0, 0, ...).semantic_tokens):any(function(mark)
      return mark.opts.hl_group == "@lsp.mod.random.amaryllis"
    end)]], column)
  end
  editor.expect(function()
    editor.lua("vim.cmd('redraw!')")
    return { is_random(10), is_random(24) }
  end, { true, false })
  editor.expect_text(function()
    return editor.lua("return vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 }))")
  end, ": int", "42")
  editor.keys(":setlocal foldmethod=expr<CR>")
  editor.expect("[foldlevel(1), foldlevel(7) > 0]", { 0, 1 })
end

-- Finding, losing and restarting the server

function cases.a_missing_server_is_named_with_the_fix(editor)
  editor.start({ options = { server = "/no/such/amaryllis" } })
  editor.open("a.amy", BROKEN)
  editor.expect_text(editor.notices, "/no/such/amaryllis", "`server` option", ":AmaryllisRestart")
  editor.expect_text(editor.goals, "/no/such/amaryllis")
  editor.lua("require('amaryllis').setup({ server = ... })", vim.env.AMARYLLIS)
  editor.keys(":AmaryllisRestart<CR>")
  editor.expect(editor.errors, BROKEN_MARKS)
end

function cases.the_server_is_found_in_the_checkout_and_on_the_path(editor)
  local here = vim.fn.getcwd()
  vim.fn.system({ "mkdir", "-p", "copy/editors", "copy/build", "bin" })
  vim.fn.system({ "cp", "-R", vim.env.AMARYLLIS_ROOT .. "/editors/neovim", "copy/editors" })
  editor.start({ folder = here .. "/copy/editors/neovim", path = here .. "/bin", options = { mappings = true } })
  editor.open("a.amy", BROKEN)
  editor.expect_text(editor.notices, here .. "/copy/build/amaryllis", "`make`")
  for _, place in ipairs({ "/copy/build/amaryllis", "/bin/amaryllis" }) do
    assert(vim.loop.fs_symlink(vim.env.AMARYLLIS, here .. place))
    editor.keys(":AmaryllisRestart<CR>")
    editor.expect(editor.errors, BROKEN_MARKS)
    editor.expect([[luaeval('require("amaryllis.server").client().config.cmd[1]')]], here .. place)
  end
end

function cases.a_crash_is_reported_and_a_restart_loses_no_edit(editor)
  start_with(editor, PROOFS)
  editor.signal_server("sigkill")
  editor.expect_text(editor.notices, vim.env.AMARYLLIS .. " stopped with signal 9", ":AmaryllisRestart")
  editor.keys("5G$rp:AmaryllisRestart<CR>4G0")
  editor.expect(editor.errors, { BROKEN_MARKS[1] })
  editor.expect_text(editor.goals, SWAP_GOAL .. "\n\n`swap` is not proved")
  editor.keys("5G$rq")
  editor.expect(editor.errors, {})
  editor.keys(":write<CR>rp:edit!<CR>")
  editor.expect(editor.errors, {})
  editor.keys("5G$rp")
  editor.expect(editor.errors, { BROKEN_MARKS[1] })
end

function cases.setting_the_filetype_again_loses_no_edit(editor)
  start_with(editor, PROOFS)
  for _, detour in ipairs({ "amaryllis", "text" }) do
    editor.keys(":set filetype=" .. detour .. "<CR>")
    editor.keys("ggA.<Esc>:set filetype=amaryllis<CR>")
    editor.expect(editor.errors, {})
    editor.keys("5G$x")
    editor.expect("getline(5)", "  - exact h")
    editor.keys("ap<Esc>")
    editor.expect(editor.errors, { BROKEN_MARKS[1] })
    editor.keys("rq")
  end
end

function cases.a_server_that_exits_at_once_is_reported(editor)
  local server = executable("broken", "exit 7")
  editor.start({ options = { server = server } })
  editor.open("a.amy", PROOFS)
  editor.expect_text(editor.goals, server .. " stopped with status 7")
end

function cases.health_checks_the_binary_and_its_version(editor)
  local function health()
    return editor.eval([[join(getline(1, '$'), "\n")]])
  end
  start_with(editor, PROOFS)
  editor.keys(":checkhealth amaryllis<CR>")
  editor.expect_text(health, "OK", vim.env.AMARYLLIS .. " is version", "the server is running")
  assert(not health():find("WARNING") and not health():find("ERROR") and editor.notices() == "", health())
  editor.lua("require('amaryllis').setup({ server = ... })", executable("old", "echo amaryllis 0.0.1"))
  editor.keys(":checkhealth amaryllis<CR>")
  editor.expect_text(health, "old is version 0.0.1, and the plugin is version")
end

function cases.wrong_options_are_named_and_the_users_keys_are_kept(editor)
  editor.start({ options = { server = vim.env.AMARYLLIS, sever = "x", goals_position = "left", open_goals = false } })
  editor.keys(":nnoremap K k<CR>")
  editor.open("a.amy", PROOFS)
  editor.expect(editor.errors, {})
  editor.expect_text(editor.notices, "no option `sever`", 'found "left"')
  editor.expect("[maparg('K'), winnr('$')]", { "k", 1 })
end

-- Without a server

function cases.highlighting_needs_no_server(editor)
  editor.start({ options = { server = "/no/such/amaryllis" } })
  editor.open("a.amy", [[
/* outer /* inner */ theorem */ program u n = sample (1/2) // remark
lemma named (x : 'a) (L' : int) : ∀ k. P ∗ Q |-> 0.25
proof
  apply first
    continued as H
  - rewrite second
      deeper
    frame
  - sorry
  - have h : true by sorry // later
def unfinished = 1
]])
  for text, group in pairs({
    theorem = "BlockComment", program = "Declaration", sample = "Primitive", remark = "Comment", named = "Name",
    ["'a"] = "TypeVariable", ["' :"] = "", ["int"] = "Type", ["∀"] = "Symbol", ["∗"] = "Operator", ["25"] = "Number",
    ["|->"] = "Operator", apply = "Tactic", first = "Step", continued = "Step", ["as H"] = "StepWord",
    rewrite = "Tactic", deeper = "Step", frame = "Tactic", sorry = "Sorry", def = "Declaration", unfinished = "Name",
    ["sorry // later"] = "Sorry",
  }) do
    editor.lua("vim.fn.cursor(1, 1); vim.fn.search('\\\\V' .. ...)", text)
    editor.expect(function()
      return { text, (editor.eval("synIDattr(synID(line('.'), col('.'), 1), 'name')"):gsub("^amaryllis", "")) }
    end, { text, group })
  end
end

function cases.help_has_a_current_tag_for_every_command(editor)
  local original = vim.env.AMARYLLIS_ROOT .. "/editors/neovim/doc"
  vim.fn.system({ "cp", "-R", original, "." })
  vim.cmd("helptags doc")
  assert(vim.deep_equal(vim.fn.readfile("doc/tags"), vim.fn.readfile(original .. "/tags")))
  editor.start()
  local commands = editor.eval("getcompletion('Amaryllis', 'command')")
  assert(#commands > 0)
  for _, command in ipairs(commands) do
    editor.keys(":help :" .. command .. "<CR>")
    editor.expect("expand('<cWORD>')", "*:" .. command .. "*")
  end
end

return cases
