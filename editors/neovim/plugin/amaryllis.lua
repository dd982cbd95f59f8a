if vim.g.loaded_amaryllis or vim.fn.has("nvim-0.7") == 0 then
  return
end
vim.g.loaded_amaryllis = true

for name, action in pairs({
  AmaryllisGoals = "toggle_goals",
  AmaryllisNext = "next_failure",
  AmaryllisPrevious = "previous_failure",
  AmaryllisList = "list_steps",
  AmaryllisFormat = "format",
  AmaryllisTrace = "trace",
  AmaryllisRestart = "restart",
}) do
  vim.api.nvim_create_user_command(name, function()
    require("amaryllis")[action]()
  end, { bar = true, desc = "Amaryllis: " .. action:gsub("_", " ") })
end

-- Takes the whole line, since a pattern may hold `|`.
vim.api.nvim_create_user_command("AmaryllisSearch", function(command)
  require("amaryllis").search(command.args)
end, { nargs = "?", desc = "Amaryllis: search for lemmas" })
