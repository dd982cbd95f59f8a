-- What Neovim says of a theorem that is unfinished, unproved or doubtful. test_neovim.py runs each function.
local cases = {}

local function read(path)
  return table.concat(vim.fn.readfile(vim.env.AMARYLLIS_ROOT .. "/" .. path), "\n")
end

local function expect_no_success(editor)
  assert(not editor.goals():find("No goals") and #editor.goal_lines_in("AmaryllisProved") == 0, editor.goals())
end

local function status(editor)
  return function()
    return editor.lua("return require('amaryllis').status()")
  end
end

-- readme_goals.json has, for each line of the proof, the title after Enter and some of what is under it.
function cases.the_readmes_proof_is_typed_key_by_key(editor)
  local lines = vim.split(read("README.md"):match("```amy\n(.-)\n```"), "\n")
  local views = vim.fn.json_decode(read("tests/editors/readme_goals.json"))
  local function first_goal()
    return (editor.goals():gsub("\nGoal 2.*", ""):gsub("%s+", " "))
  end
  editor.start()
  editor.open("a.amy", "")
  editor.keys("i")
  for _, line in ipairs(lines) do
    for key in vim.trim(line):gmatch(".") do
      expect_no_success(editor)
      editor.keys(key == "<" and "<lt>" or key)
    end
    if line == "qed" then
      editor.expect(editor.goals, "No goals")
    end
    editor.keys("<CR>")
    editor.expect([[luaeval('require("amaryllis.goals").is_current()')]], true)
    if views[line] then
      editor.expect(function()
        return editor.goals():match("[^\n]*")
      end, views[line][1])
      editor.expect_text(first_goal, unpack(views[line], 2))
      views[line] = nil
    end
  end
  assert(next(views) == nil, "the README has another proof")
  editor.expect("getline(1, '$')", vim.list_extend(lines, { "" }))
  editor.expect(editor.signs, { "6 ✓" })
end

function cases.an_unproved_theorem_says_why(editor)
  editor.start()
  editor.open("a.amy", [[
theorem open (n : int) : n <= n
proof
  sorry
qed
theorem wrong (n : int) (h : 0 <= n) :
  0 < n
proof
  sorry
qed
theorem open : true
proof
  auto
qed
]])
  editor.expect(status(editor), "1 admitted, 1 failed, 1 refuted")
  for _, row in ipairs({
    { "3G$h", "Admitted goal\n  n : int\n⊢ n <= n", "`open` is admitted. Its proof has a `sorry` on line 3." },
    { "6G", "⊢ 0 < n", "n = 0", "`wrong` is false" },
    { "4G$", "Admitted goal\n  n : int\n⊢ n <= n" },
    { "9G$", "⊢ 0 < n", "n = 0", "`wrong` is false" },
    { "13G$", "Not proved", "already in use" },
  }) do
    editor.keys(row[1])
    editor.expect_text(editor.goals, unpack(row, 2))
    expect_no_success(editor)
  end
end

function cases.a_sorry_in_a_closed_import_is_named_and_reached(editor)
  vim.fn.writefile({ "lemma base (n : int) : n <= n", "proof", "  sorry", "qed" }, "base.amy")
  editor.start()
  editor.open("a.amy", 'import "base.amy"\ntheorem user (n : int) : n <= n\nproof\n  exact base\nqed\n')
  editor.keys("5G$")
  editor.expect_text(editor.goals, "Admitted\n", "`user` rests on\n→ `base` has a `sorry`  base.amy:3")
  expect_no_success(editor)
  editor.keys("\\l")
  editor.expect("map(getloclist(0), '[v:val.module, v:val.lnum, v:val.text[:4]]')", { { "base.amy", 3, "user:" } })
  editor.keys(":lclose<CR>:call win_gotoid(bufwinid('amaryllis://goals'))<CR>/^→<CR><CR>")
  editor.expect("[expand('%:t'), line('.'), expand('<cword>')]", { "base.amy", 3, "sorry" })
end

function cases.a_statement_with_a_warning_gets_no_tick(editor)
  editor.start()
  editor.open("a.amy", "theorem empty (n : int) (low : 0 < n) (high : n < 0) : n = 7\nproof\n  auto\nqed\n")
  editor.expect(editor.signs, { "1 !" })
  editor.expect(status(editor), "1 proved with a warning")
  editor.keys("4G$")
  editor.expect_text(editor.goals, "Proved, with a warning\n", "▌ ", "contradict")
  expect_no_success(editor)
  editor.keys("\\l")
  editor.expect("map(getloclist(0), '[v:val.lnum, v:val.type, v:val.text[:5]]')", { { 1, "W", "empty:" } })
  editor.keys(":lclose<CR>gg$r1F0r24G$")
  editor.expect(editor.signs, { "1 ✓" })
  editor.expect(editor.goals, "No goals")
end

function cases.the_goals_after_a_step_name_the_premises_that_it_closed(editor)
  editor.start()
  editor.open("a.amy", "theorem t (f : int -> int) (zero : forall k. 0 <= k -> f k = 0) (n : int) (pos : 0 < n) :\n"
    .. "  f n < n\nproof\n  rewrite zero\n  auto\nqed\n")
  editor.keys("4G$a")
  editor.expect_text(editor.goals, "⊢ 0 < n", "was closed at once")
end

function cases.with_no_error_left_jumps_go_to_each_sorry_and_the_list_names_the_theorems(editor)
  editor.start()
  editor.open("a.amy", ("lemma %s : true\nproof\n  sorry\nqed\n"):rep(2):format("one", "two"))
  editor.expect(editor.errors, {})
  for _, line in ipairs({ 3, 7, 3 }) do
    editor.keys("]e")
    editor.expect(editor.cursor, { line, 2 })
  end
  editor.keys("\\l")
  editor.expect("map(getloclist(0), 'v:val.text')", { "one: `sorry` admits a goal", "two: `sorry` admits a goal" })
end

return cases
