<?xml version="1.0" encoding="UTF-8"?>
<questions>
  <!-- An answer that has no question here is labelled by its element's name. -->
  <form/>

  <!-- Only the first form is used. This one shows all that a form can hold. An "of" is a path from the question. -->
  <example id="the-id-that-submissions-have">
    <label lang="en">The title. Where a language has no label, the first one serves.</label>
    <question name="town" type="select1" choices="towns" conditional="true">
      <label lang="en">Where does <answer of="../person"/> live? A conditional question is left out when it is blank.</label>
    </question>
    <group name="child" repeats="true">
      <label lang="en">An element that holds others</label>
      <question name="born" type="date"><label lang="en">Date of birth</label></question>
    </group>
    <section>
      <label lang="en">A heading that has no element in the submission</label>
      <question name="comment" type="string"><label lang="en">Comment</label></question>
    </section>
    <choices id="towns">
      <choice value="1"><label lang="en">Newport</label><when of="../region" is="south"/></choice>
    </choices>
  </example>
</questions>
