// Draws the API's reference with Swagger UI, which asks nothing of any other site.

const domNode = document.getElementById("reference");

window.SwaggerUIBundle({
  domNode,
  url: domNode.dataset.schema,
  deepLinking: false, // it would put a link inside each button, which screen readers cannot reach
  defaultModelsExpandDepth: -1,
  validatorUrl: null,
});
