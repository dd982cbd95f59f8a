-- What Neovim's client does not do for the server's diagnostics.
local M = {}

---A place to jump to, perhaps in a closed file.
---@alias amaryllis.Link { text: string, location: lsp.Location }

---@param line? string
---@param character integer
---@param encoding string
---@return integer
function M.byte_column(line, character, encoding)
  if encoding == "utf-8" or not line then
    return character
  end
  ---@diagnostic disable-next-line: param-type-mismatch -- The signature of the versions that use UTF-16.
  local inside, column = pcall(vim.str_byteindex, line, character, true)
  return inside and column or #line
end

---Neovim's own handler finds a buffer by its name, so it loses these.
---@param buffer integer
---@param items lsp.Diagnostic[]
---@param client vim.lsp.Client
function M.publish_nameless(buffer, items, client)
  local function column_of(position)
    local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1]
    return M.byte_column(line, position.character, client.offset_encoding)
  end
  local diagnostics = vim.tbl_map(function(item)
    local first, last = item.range.start, item.range["end"]
    return vim.tbl_extend("force", item, {
      lnum = first.line,
      col = column_of(first),
      end_lnum = last.line,
      end_col = column_of(last),
      user_data = { lsp = item },
    })
  end, items)
  vim.diagnostic.set(vim.lsp.diagnostic.get_namespace(client.id), buffer, diagnostics)
end

---@param diagnostic vim.Diagnostic
---@return string
function M.first_line(diagnostic)
  return diagnostic.message:match("[^\n]*")
end

---Virtual text would run a message's lines together, goal and all. The user's other settings hold.
---@param client vim.lsp.Client
function M.shorten_virtual_text(client)
  vim.diagnostic.config({
    virtual_text = function(namespace, buffer)
      local chosen = assert(vim.diagnostic.config()).virtual_text
      if type(chosen) == "function" then
        chosen = chosen(namespace, buffer)
      end
      ---@diagnostic disable-next-line: return-type-mismatch -- `false` turns it off here too.
      return chosen and vim.tbl_extend("keep", type(chosen) == "table" and chosen or {}, { format = M.first_line })
    end,
  }, vim.lsp.diagnostic.get_namespace(client.id))
end

---@param diagnostic vim.Diagnostic
---@return string? # The goal that its message ends with.
function M.goal(diagnostic)
  return (((diagnostic.user_data or {}).lsp or {}).data or {}).goal
end

---@param diagnostic vim.Diagnostic
---@return amaryllis.Link[] # The other places that it speaks of.
function M.links(diagnostic)
  return vim.tbl_map(function(related)
    return { text = related.message, location = related.location }
  end, ((diagnostic.user_data or {}).lsp or {}).relatedInformation or {})
end

return M
