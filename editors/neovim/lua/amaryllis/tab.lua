-- Borrows <Tab> for an abbreviation or a snippet. A lasting mapping would hide that of a plugin that loads later.
local M = {}

local MODES = { "i", "s" }

---What may use the key in each buffer that has the mapping. Each says whether it did.
---@type table<integer, { abbreviation?: (fun(): boolean), snippet?: (fun(): boolean) }>
local borrowers = {}

local function press()
  local buffer = vim.api.nvim_get_current_buf()
  local here = borrowers[buffer]
  if not (here.abbreviation and here.abbreviation() or here.snippet and here.snippet()) then
    borrowers[buffer] = nil
    vim.keymap.del(MODES, "<Tab>", { buffer = buffer })
    vim.api.nvim_feedkeys("\t", "mi", false)
  end
end

---Until the first <Tab> that nobody uses. A mapping that is local to the buffer is left alone.
---@param borrower "abbreviation"|"snippet"
---@param use fun(): boolean
function M.borrow(borrower, use)
  local buffer = vim.api.nvim_get_current_buf()
  if vim.fn.eval([[get(maparg("<Tab>", "i", 0, 1), "buffer")]]) == 0 then
    borrowers[buffer] = {}
    vim.keymap.set(MODES, "<Tab>", press, { buffer = buffer, desc = "Amaryllis: end an abbreviation or a field" })
  end
  if borrowers[buffer] then
    borrowers[buffer][borrower] = use
  end
end

return M
