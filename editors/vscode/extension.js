const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("vigente").get("command");
  client = new LanguageClient("vigente", "Vigente", { command, args: ["lsp"] }, { documentSelector: [{ language: "norm" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
