import type { CodegenConfig } from "@graphql-codegen/cli";

export default {
  schema: "../../schema.graphqls",
  documents: ["operations.ts"],
  generates: {
    "generated/": {
      preset: "client",
      presetConfig: { fragmentMasking: false },
      config: {
        strictScalars: true,
        scalars: { UUID: "string", DateTime: "string", Cursor: "string", JSON: "string | number | boolean | string[]" },
      },
    },
  },
} satisfies CodegenConfig;
