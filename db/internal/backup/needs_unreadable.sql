-- Finds the schemas and tables that a backup leaves out, and without which one of our tables could not be created.
-- Another program may have given our table a column, a default or a check. The arguments are our names and the oids that are left out.
WITH RECURSIVE our_tables AS (
    SELECT oid, relname FROM pg_class WHERE relkind = 'r' AND relname IN (?0) AND pg_table_is_visible(oid)
), needs (relname, catalog, id) AS (
    SELECT relname, 'pg_class'::regclass::oid, oid FROM our_tables
    UNION
    SELECT relname, pg_attrdef.tableoid, pg_attrdef.oid FROM our_tables JOIN pg_attrdef ON adrelid = our_tables.oid
    UNION
    SELECT relname, pg_constraint.tableoid, pg_constraint.oid FROM our_tables JOIN pg_constraint ON conrelid = our_tables.oid
    WHERE contype <> 'f' AND convalidated -- The others are restored apart from the table, and can be left out.
    UNION
    SELECT relname, refclassid, refobjid FROM needs JOIN pg_depend ON classid = catalog AND objid = id
)
SELECT format('the table %s needs the %s', relname, pg_describe_object(catalog, id, 0)) FROM needs
WHERE catalog IN ('pg_class'::regclass, 'pg_namespace'::regclass) AND id IN (?1)
ORDER BY 1
