-- Abbreviations, snippets and indentation in Neovim. test_neovim.py runs each function.
local cases = {}

local ABBREVIATED = {
  { [[\mu \nu]], "μ ν|" },
  { [[a \le b \leadsto c]], "a ≤ b ⇝ c|" },
  { [[P \|- L \|-> \Phi\_1]], "P ⊢ L ↦ Φ₁|" },
  { [[p \/ q /\ r /\mu \zz ]], [[p \/ q /\ r /\mu \zz |]] },
  { [[\mx<BS>u ]], "μ |" },
  { [[\le<CR>x]], "≤\nx|" },
  { [[q)<Left><Left>\le]], "≤|q)" },
  { [[\neg p \leq \neq \geq \r \l \lr \negq]], "¬ p ≤ ≠ ≥ → ← ↔ ¬q|" },
  { [[\a \alp \eps\1 \lex \bot \langle ]], [[α α ε₁ ≤x \bot \langle |]] },
  { [[\mu<Tab>x \le<Tab>q \r<Tab>]], "μx ≤q →|" },
  { [[\mu<Tab><Tab>x \zz<Tab>y]], [[μ x \zz y|]] },
  { [[𝔼 \ex  x]], "𝔼 ∃  x|" },
}

-- Both key by key and all at once, as from a macro. The `|` is typed last, and shows where the cursor was.
function cases.abbreviations_become_symbols_and_leave_the_rest(editor)
  editor.start({ options = { server = "/no/such/amaryllis" } })
  editor.open("a.amy", "")
  for _, row in ipairs(ABBREVIATED) do
    editor.keys("ggdGi" .. row[1] .. "|<Esc>")
    editor.expect([[join(getline(1, '$'), "\n")]], row[2])
    editor.keys("ggdGi")
    for _, key in ipairs(vim.fn.split(row[1], [[\(<\u\a\+>\|.\)\zs]])) do
      editor.keys(key)
    end
    editor.keys("|<Esc>")
    editor.expect([[join(getline(1, '$'), "\n")]], row[2])
  end
  editor.keys([[ggdGi\le<Esc>.]])
  editor.expect("getline(1)", "≤≤")
  editor.keys("u")
  editor.expect("getline(1)", "≤")
end

function cases.a_snippet_expands_at_its_indentation(editor)
  editor.start({ options = { server = vim.env.AMARYLLIS } })
  editor.open("a.amy", "")
  editor.keys("itriple<C-]>")
  editor.keys("<Esc>")
  editor.expect("getline(1, '$')", { "theorem name : { emp } flip { X. X ~ Ber (1/2) }", "proof", "  sorry", "qed" })
  editor.expect("expand('<cword>')", "name")
  editor.expect(editor.errors, {})
  editor.keys("Godef f (xs : list int) =<CR>match<C-]>")
  editor.keys("<Esc>Go// other<C-]>.<Esc>")
  editor.expect("getline(6, 9) + [trim(getline(10))]",
    { "  match xs with", "  | [] => _", "  | x :: rest => _", "  end", "// other." })
end

function cases.typing_indents_and_reindenting_keeps_a_proof(editor)
  editor.start({ options = { server = "/no/such/amaryllis" } })
  editor.open("a.amy", "")
  editor.keys("itheorem t :<CR>true<CR>proof<CR>split<CR>- intro h<CR>exact h<CR>- auto<CR>qed<CR>")
  editor.keys("program p =<CR>default<CR>def d =<CR>1<CR>@opaque def e =<CR>2<CR>type pair :=<CR>int * int<CR>")
  editor.keys("@inductive def even : int -> bool =<CR>| zero : even 0<CR>and odd n =<CR>#check even<Esc>")
  local expected = { "theorem t :", "  true", "proof", "  split", "  - intro h", "    exact h", "  - auto", "qed",
    "program p =", "  default", "def d =", "  1", "@opaque def e =", "  2", "type pair :=", "  int * int",
    "@inductive def even : int -> bool =", "  | zero : even 0", "and odd n =", "#check even" }
  editor.expect("getline(1, '$')", expected)
  editor.keys("gg=G")
  editor.expect("getline(1, '$')", expected)
end

function cases.every_abbreviation_gives_its_symbol(editor)
  local symbols = vim.fn.json_decode(vim.fn.readfile(vim.env.AMARYLLIS_ROOT .. "/editors/neovim/abbreviations.json"))
  editor.start({ options = { server = "/no/such/amaryllis" } })
  editor.open("a.amy", "")
  for name, symbol in pairs(symbols) do
    editor.keys("cc\\" .. name:gsub("<", "<lt>") .. " x<Esc>")
    editor.expect("getline(1)", symbol .. " x")
  end
end

function cases.the_users_own_tab_still_works_after_an_abbreviation(editor)
  editor.start({ options = { server = "/no/such/amaryllis" } })
  editor.open("a.amy", "")
  editor.keys([[:inoremap <lt>Tab> mine<CR>i\mu<Tab> <Tab> \le<Tab> <Tab><Esc>]])
  editor.expect("getline(1)", "μ mine ≤ mine")
end

function cases.tab_leads_through_the_fields_of_a_snippet(editor)
  editor.start({ options = { server = vim.env.AMARYLLIS } })
  editor.open("a.amy", "")
  editor.keys("i  theorem<C-]>")
  for index, keys in ipairs({ "coin", "0 <lt> 1", "auto" }) do
    editor.keys(index > 1 and "<Tab>" or "")
    editor.expect("mode()", "s")
    editor.keys(keys)
  end
  editor.expect("getline(1, '$')", { "theorem coin : 0 < 1", "proof", "  auto", "qed" })
  editor.keys("<CR>cond<C-]> B giving { cond<C-]>")
  editor.expect("getline(4)", "  condition B giving { cond v ~ mu. emp")
end

function cases.the_goal_window_waits_for_the_end_of_a_selection(editor)
  editor.start({ options = { server = vim.env.AMARYLLIS, open_goals = false } })
  editor.open("a.amy", "theorem t : 0 < 1\nproof\n  sorry\nqed")
  editor.keys("3G^ve<C-g>")
  editor.lua([[require("amaryllis.panel").toggle()]])
  editor.expect([=[[mode(), col("v"), col("."), winnr("$")]]=], { "s", 3, 7, 1 })
  editor.keys("<Esc>")
  editor.expect_text(editor.goals, "0 < 1")
end

function cases.abbreviations_work_in_a_search(editor)
  editor.start()
  editor.open("a.amy", "axiom cells (L : rv loc) : L |-> 7 |- emp\n#check cells")
  editor.expect(editor.errors, {})
  editor.lua("vim.ui.select = function(_, options) vim.notify(options.prompt) end")
  for key in ([[G:AmaryllisSearch _ \mapsto 7]]):gmatch(".") do
    editor.keys(key)
  end
  editor.expect("getcmdline()", "AmaryllisSearch _ ↦ 7")
  editor.keys([[<CR>\s_ \le _<CR>]])
  editor.expect_text(editor.notices, "Lemmas for _ ↦ 7", "Lemmas for _ ≤ _")
end

return cases
