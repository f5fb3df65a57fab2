-- The result is the same. As an SQL function, its long expression was set up anew for each row that is written.
CREATE OR REPLACE FUNCTION spellings(key text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    plain text := plain_punctuation(key);
    lines text := umlaut_spellings(key);
BEGIN
    IF plain <> key THEN
        lines := lines || E'\n' || umlaut_spellings(plain);
    END IF;
    IF strpos(plain, '''') > 0 THEN
        lines := lines || E'\n' || umlaut_spellings(replace(plain, '''', ''));
    END IF;
    RETURN lines;
END $$;
