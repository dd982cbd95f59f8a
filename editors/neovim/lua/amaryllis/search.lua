-- The search for lemmas. The one that the user picks goes into the text.
local abbreviations = require("amaryllis.abbreviations")
local config = require("amaryllis.config")
local server = require("amaryllis.server")

local M = {}

local is_prompting = false

---@alias amaryllis.Lemma { name: string, statement: string }

---@param lemma amaryllis.Lemma
---@return string
local function label(lemma)
  return (lemma.statement:gsub("^%a+ ", ""):gsub("%s*\n%s*", " "))
end

---After the cursor, and apart from the word that ends there.
---@param name string
local function insert(name)
  local line, column = vim.api.nvim_get_current_line(), vim.api.nvim_win_get_cursor(0)[2]
  local follows_word = line:sub(column + 1):match("^[^%s(%[]") ~= nil
  vim.api.nvim_put({ (follows_word and " " or "") .. name }, "c", true, false)
end

---@param query string
---@param lemmas amaryllis.Lemma[]
---@param buffer integer
local function offer(query, lemmas, buffer)
  vim.ui.select(lemmas, { prompt = "Lemmas for " .. query, format_item = label }, function(lemma)
    if lemma and vim.api.nvim_get_current_buf() == buffer and vim.bo.modifiable then
      insert(lemma.name)
    end
  end)
end

---@param query? string
local function ask(query)
  local client, buffer = server.client(), vim.api.nvim_get_current_buf()
  if not query or query == "" then
    return
  elseif not client or not vim.b.amaryllis_attached then
    return vim.notify("Amaryllis: " .. (server.problem or "no server is checking this buffer"))
  end
  query = config.options.unicode_input and abbreviations.expanded(query) or query
  local params = vim.tbl_extend("error", server.at_cursor(client), { query = query })
  server.request(buffer, "amaryllis/search", params, function(failure, lemmas)
    if failure or #lemmas == 0 then
      vim.notify("Amaryllis: " .. (failure and failure.message or "no lemma matches " .. query))
    elseif vim.api.nvim_get_current_buf() == buffer then
      offer(query, lemmas, buffer)
    end
  end)
end

---@param query? string A pattern, or words of a name. Without one, the user is asked.
function M.search(query)
  if query and query ~= "" then
    ask(query)
  else
    is_prompting = true
    vim.ui.input({ prompt = "Lemmas that match: " }, function(answer)
      is_prompting = false
      ask(answer)
    end)
  end
end

---@return boolean # Whether the command line holds a query.
function M.is_being_typed()
  local kind = vim.fn.getcmdtype()
  return (kind == "@" and is_prompting) or (kind == ":" and vim.fn.getcmdline():match("^%s*AmaryllisS%a* ") ~= nil)
end

return M
