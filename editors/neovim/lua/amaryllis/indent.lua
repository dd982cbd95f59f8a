-- Indentation. Inside a proof it carries meaning, so only new lines and keywords are ever moved.
local M = {}

local KEEP = -1
local SEARCHED_LINES = 500

local DECLARATIONS = { "import", "program", "def", "type", "theorem", "lemma", "axiom", "and" }
local CLOSING_STEPS = { "auto", "exact", "sorry" }
local OPENING_WORDS = { "proof", "then", "else", "=", ":=", "=>", ":", "(", "[", "{" }

---@param text string
---@return string
local function first_word(text)
  return text:match("^[%s-]*([%w_'\128-\255]*)")
end

---@param text string
---@return boolean
local function starts_declaration(text)
  return vim.tbl_contains(DECLARATIONS, first_word(text)) or text:match("^%s*[#@]") ~= nil
end

---@param buffer integer
---@param line integer From 0.
---@return string? # The name of the declaration that holds the line.
function M.declaration_at(buffer, line)
  for above = line, 0, -1 do
    local text = (vim.api.nvim_buf_get_lines(buffer, above, above + 1, false)[1] or ""):gsub("@%w+%s*", "")
    if starts_declaration(text) then
      return text:match("^%s*%a+%s+([%w_'\128-\255]+)")
    end
  end
end

---@param line integer
---@return boolean
function M.is_in_proof(line)
  for above = line - 1, math.max(1, line - SEARCHED_LINES), -1 do
    local text = vim.fn.getline(above)
    if first_word(text) == "proof" then
      return true
    elseif first_word(text) == "qed" or starts_declaration(text) then
      break
    end
  end
  return false
end

---@param line integer
---@return boolean
local function is_in_comment(line)
  local column = vim.fn.match(vim.fn.getline(line), [[\S]]) + 1
  return vim.fn.synIDattr(vim.fn.synID(line, column, 1), "name") == "amaryllisBlockComment"
end

---@param previous integer The line of the step before.
---@return integer
local function after_step(previous)
  local text = vim.fn.getline(previous)
  local depth = vim.fn.strdisplaywidth(text:match("^[%s-]*"))
  local is_in_bullet = depth > vim.fn.shiftwidth()
  return is_in_bullet and vim.tbl_contains(CLOSING_STEPS, first_word(text)) and depth - 2 or depth
end

---@param line integer
---@return integer
function M.of_line(line)
  local text, previous = vim.fn.getline(line), vim.fn.prevnonblank(line - 1)
  if text:match("%S") then
    local is_outermost = starts_declaration(text) or first_word(text) == "proof" or first_word(text) == "qed"
    return is_outermost and not is_in_comment(line) and 0 or KEEP
  end
  local code = vim.fn.getline(previous):gsub("//.*", "")
  local opens = vim.tbl_contains(OPENING_WORDS, code:match("(%S+)%s*$") or "")
  if M.is_in_proof(line) and not opens then
    return after_step(previous)
  elseif previous < line - 1 and not M.is_in_proof(line) then
    return 0
  end
  return vim.fn.indent(previous) + (opens and vim.fn.shiftwidth() or 0)
end

return M
