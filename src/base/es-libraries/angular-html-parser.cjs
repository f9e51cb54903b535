module.exports = require("angular-html-parser");
