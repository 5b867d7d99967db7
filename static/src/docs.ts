/** Starts Swagger UI on the API docs page. */

declare function SwaggerUIBundle(options: object): void;

// Without `validatorUrl: null` it would show a badge from another host.
SwaggerUIBundle({ url: "openapi.json", dom_id: "#docs", validatorUrl: null });
