import { readFileSync } from "node:fs";
import { buildSchema, printSchema } from "graphql";

console.log(printSchema(buildSchema(readFileSync(process.argv[2], "utf8"))));
